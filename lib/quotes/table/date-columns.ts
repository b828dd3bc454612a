// Which columns date a row: one, one with a time beside it, or a year, a month and a day.
import { looksLikeDate } from "../spelling/dates.ts";
import { areNumericDates } from "../spelling/numeric-dates.ts";
import { hasRole, type Role } from "../spelling/vocabulary.ts";
import type { Sample } from "./head.ts";

export interface Dating {
  /** The first is the date, or its year. */
  columns: number[];
  /** A row's date and time as one text. */
  stampOf(row: string[]): string;
}

const two = (cell = ""): string => cell.replace(/\.0+$/, "").padStart(2, "0");
const isWhole = (least: number, most: number) => (cell: string) =>
  /^\d+(\.0+)?$/.test(cell) && +cell >= least && +cell <= most;
const VALUE_ROLES: Role[] = ["close", "returns", "open", "high", "low", "symbol"];

function splitDate(sample: Sample): Dating | undefined {
  const { columns, mostly, best, hasHeader } = sample;
  const part = (role: Role, place: number, test: (cell: string) => boolean): number | undefined =>
    (hasHeader ? best(role, columns) : [place]).find((i) => i < columns.length - Number(!hasHeader) && mostly(i, test));
  const year = part("year", 0, hasHeader ? isWhole(0, 2200) : isWhole(1700, 2200));
  const month = part("month", 1, (cell) => isWhole(1, 12)(cell) || /^\p{L}{3,}\.?$/u.test(cell));
  const day = part("day", 2, isWhole(1, 31));
  if (year === undefined || month === undefined) return undefined;
  const stampOf = (row: string[]): string =>
    /^\d/.test(row[year] ?? "") && row[month]
      ? `${two(row[year]).replace(/^\d\d$/, (yy) => (+yy < 50 ? "20" : "19") + yy)}-${two(row[month])}-${day === undefined ? "01" : two(row[day])}`
      : (row[year] ?? "");
  return { columns: day === undefined ? [year, month] : [year, month, day], stampOf };
}

function wholeDate(sample: Sample, spelt: number[]): Dating | undefined {
  const { columns, fields, cellsOf, mostly, best, tickers } = sample;
  const isCounter = (i: number): boolean => mostly(i, (cell) => /^\d{1,3}$/.test(cell));
  const named = best(
    "date",
    columns.filter((i) => !isCounter(i) && cellsOf(i).length > 0),
  );
  const isFree = (i: number): boolean => columns.length > 1 && !VALUE_ROLES.some((role) => hasRole(role, fields[i]));
  const counted = columns.filter((i) => isFree(i) && !/vol/i.test(fields[i]) && areNumericDates(cellsOf(i)));
  // Under two header rows the first column is pandas' index, whatever it is called.
  const index = tickers && sample.skip > 1 && cellsOf(0).length > 0 ? [0] : [];
  const candidates = [...best("date", spelt), ...spelt, ...index, ...best("date", counted), ...named, ...counted];
  // A date that never changes, such as that of the download, dates nothing, unless it is the only one.
  const date = candidates.find((i) => new Set(cellsOf(i)).size > 1 && !mostly(i, isClock)) ?? candidates[0];
  const isOneDay = spelt.length > 0 && best("time", columns).includes(date) && !spelt.includes(date);
  const column = isOneDay ? spelt[0] : date;
  return column === undefined ? undefined : { columns: [column], stampOf: (row) => row[column] ?? "" };
}

const isClock = (cell: string): boolean => /^\d\d?:\d\d/.test(cell);

function withTime({ columns: taken, stampOf }: Dating, sample: Sample): Dating {
  const { cellsOf, mostly, best } = sample;
  const free = sample.columns.filter((i) => !taken.includes(i));
  const clocks = free.filter((i) => mostly(i, isClock));
  const [digits] = best("time", free).filter((i) => mostly(i, (cell) => /^\d{1,6}(\.0+)?$/.test(cell)));
  const [minute] = best("minute", free).filter((i) => mostly(i, isWhole(0, 59)));
  const time = best("time", clocks)[0] ?? digits ?? clocks.find((i) => i === taken[taken.length - 1] + 1);
  if (time === undefined) return { columns: taken, stampOf };
  // HH, HHMM or HHMMSS, which may have lost a leading zero.
  const length = 2 * Math.ceil(Math.max(...cellsOf(time).map((cell) => two(cell).length)) / 2);
  const clockOf = (row: string[]): string => {
    if (time !== digits) return row[time];
    const padded = two(row[time]).padStart(length, "0");
    return length === 2 ? `${padded}:${two(row[minute])}` : padded.replace(/(\d\d)(?=\d)/g, "$1:");
  };
  return {
    columns: [...taken, time, ...(time === digits && length === 2 && minute !== undefined ? [minute] : [])],
    stampOf: (row) => (row[time] && /\d/.test(stampOf(row)) ? `${stampOf(row)} ${clockOf(row)}` : stampOf(row)),
  };
}

export function findDating(sample: Sample): Dating | undefined {
  const spelt = sample.columns.filter((i) => sample.mostly(i, looksLikeDate));
  const dating = (spelt.length === 0 && splitDate(sample)) || wholeDate(sample, spelt);
  return dating && withTime(dating, sample);
}
