// Dates written as bare numbers. One cell seldom shows what it counts, so the column as a whole decides.
import { median } from "../../numerics/statistics.ts";
import { DAY } from "../../text/dates.ts";

/** Digits of the calendar, a spreadsheet's serial, or Unix time with this many ticks to the millisecond. */
export type NumericDates = "calendar" | "serial" | number;

const NUMERIC = /^-?\d+(\.\d+)?(e\+?\d+)?$/i;
const YEAR = "(1[5-9]|2[01])\\d\\d";
const MONTH = "(0[1-9]|1[0-2])";
const CALENDAR = new RegExp(
  `^(${YEAR}(${MONTH}([0-3]\\d([0-2]\\d[0-5]\\d([0-5]\\d)?)?)?)?|[0-3]\\d[0-3]\\d${YEAR})(\\.0+)?$`,
);
const SHORT_CALENDAR = new RegExp(`^(\\d\\d${MONTH}[0-3]\\d|[0-3]\\d[0-3]\\d\\d\\d)$`);

const steps = (values: number[]): number[] => values.slice(1).map((value, i) => value - values[i]);
const share = <T>(all: T[], test: (each: T) => boolean): number => all.filter(test).length / all.length;
const usualStep = (values: number[]): number => median(steps(values).map(Math.abs).filter(Boolean));

/** What a column of numbers counts, taking it to be dates. Undefined if it is not numbers. */
export function numericDates(sample: string[]): NumericDates | undefined {
  if (!(share(sample, (cell) => NUMERIC.test(cell)) > 0.5)) return undefined;
  if (share(sample, (cell) => CALENDAR.test(cell)) > 0.7 || sample.every((cell) => SHORT_CALENDAR.test(cell)))
    return "calendar";
  const values = sample.map(Number).filter(Number.isFinite);
  const step = usualStep(values);
  if (values.every((value) => value > 366 && value < 80_000) && !(step > 366)) return "serial";
  // The coarsest unit that keeps the dates within reach of 1970, and the rows at most about a year apart.
  const reach = Math.max(...values.map(Math.abs));
  return [1e-3, 1, 1e3].find((ticks) => reach / ticks < 1e13 && !(step / ticks > 400 * DAY)) ?? 1e6;
}

/** Whether numbers under a name that says nothing can only be dates: they march, at a calendar's pace. */
export function areNumericDates(sample: string[]): boolean {
  const kind = numericDates(sample);
  const values = sample.map(Number);
  const moves = steps(values).filter(Boolean);
  const marches = moves.length >= 2 && Math.abs(2 * share(moves, (move) => move > 0) - 1) > 0.7;
  if (kind === undefined || !marches || !values.every(Number.isInteger)) return false;
  const step = usualStep(values);
  if (kind === "calendar") return sample[0].length > 6 || step <= (sample[0].length === 4 ? 1 : 3);
  if (kind === "serial") return values[0] > 10_000 && step <= 31;
  const isRegular = share(moves, (move) => Math.abs(move) === step) >= 0.4;
  const reach = Math.max(...values.map(Math.abs)) / kind;
  return reach > 1e11 ? isRegular || reach > 6e11 : isRegular && step / kind >= DAY;
}
