// A date is a count of milliseconds on a clock with no time zone, so the machine's own zone never matters.

export const DAY = 86_400_000;

export const parseIsoDate = (text: string): number => Date.parse(`${text}T00:00:00Z`);

/** YYYY-MM-DD, with the time of day if there is one. */
export const formatDate = (time: number): string =>
  new Date(time).toISOString().replace(/T00:00:00\.000Z$|(\.000)?Z$/, "");

/** YYYY-MM-DD alone. */
export const formatDay = (time: number): string => formatDate(time).slice(0, 10);

export const startOfDay = (time: number): number => Math.floor(time / DAY) * DAY;

/** Turns an instant into the time on the clocks of an IANA zone. It throws a RangeError for an unknown zone. */
export function wallClock(timeZone: string): (instant: number) => number {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  return (instant) => {
    const [, sign, hours = 0, minutes = 0] = /GMT(?:([+-])(\d+):(\d+))?/.exec(format.format(instant)) ?? [];
    return instant + (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  };
}

/** Day 0 was a Thursday. */
export const isWeekend = (time: number): boolean => [2, 3].includes(((Math.floor(time / DAY) % 7) + 7) % 7);

/** A spreadsheet's count of days, to the nearest second. */
export const fromSerial = (serial: number, from1904 = false): number =>
  (from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + Math.round((serial * DAY) / 1000) * 1000;

/** The whole number in a stretch of a text, or NaN. Files hold millions of dates, and this is faster than a pattern. */
export function digitsAt(text: string, from: number, to: number): number {
  let value = 0;
  for (let i = from; i < to; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (!(digit >= 0 && digit <= 9)) return Number.NaN;
    value = 10 * value + digit;
  }
  return value;
}

/** Whether it has the shape YYYY-MM-DD. */
export const isIsoDay = (text: string): boolean =>
  text.length === 10 &&
  text[4] === "-" &&
  text[7] === "-" &&
  digitsAt(text, 0, 4) + digitsAt(text, 5, 7) + digitsAt(text, 8, 10) >= 0;
