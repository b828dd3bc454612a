/** With thousands marks, in any locale. */
export const grouped = (digits: number | string): string =>
  String(digits).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

/** To this many significant digits. Large numbers are money, and are written out. */
export function significant(value: number, count = 4): string {
  const rounded = Number(value.toPrecision(count));
  const size = Math.abs(rounded);
  if (size >= 1e18 || (size > 0 && size < 1e-4)) return value.toExponential(Math.max(0, count - 2));
  return size >= Math.min(1000, 10 ** count)
    ? grouped(size >= 10 ** (count - 1) ? rounded : value.toPrecision(count))
    : value.toPrecision(count);
}

/** A share as a number of per cent: 0.01 is "1". Keys name value-at-risk levels in the same way. */
export const percent = (share: number): string => String(Number((100 * share).toPrecision(12)));

export const plural = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
