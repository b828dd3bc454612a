// What a command has to say, as paragraphs and tables that a terminal or a page can lay out.

export interface Grid {
  /** The first is the header. */
  rows: string[][];
  /** The columns that are set left. By default the first. */
  words?: number[];
}

export type Block = string | Grid;

export const digits = (value: number | null | undefined, count = 4): string => {
  if (value === null || value === undefined) return "–";
  return value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(count - 2) : value.toPrecision(count);
};

export const pValue = (p: number | null): string => (p === null ? "–" : p < 0.001 ? "<.001" : p.toFixed(3));

/** Rounded to the second digit of its Monte Carlo error. */
export function withError(value: number, error = 0): string {
  if (error === 0) return digits(value);
  const places = Math.max(0, 1 - Math.floor(Math.log10(error)));
  return places > 8 || error > 1e6
    ? `${digits(value, 3)} ±${digits(error, 3)}`
    : `${value.toFixed(places)} ±${error.toFixed(places)}`;
}

/** "A", "A and B", "A, B and C". */
export const joined = (names: string[]): string => names.join(", ").replace(/, (?!.*, )/, " and ");
