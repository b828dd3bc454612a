// Turns a column of text into numbers or dates. The whole column is read one way, and a cell that does not fit is an error.
import { demand, InputError } from "../errors.ts";
import { DAY, startOfDay, wallClock } from "../text/dates.ts";
import { type DateOrder, looksLikeDate, orderOfPattern, parseStamp } from "./date-spellings.ts";
import { type DecimalMark, decimalEvidence, parseNumber } from "./numbers.ts";
import type { Grid, ReadOptions } from "./series.ts";
import { isMissing } from "./vocabulary.ts";

/** An error about one row. The reader adds the file's name. */
export const rowError = (line: number, problem: string): InputError => new InputError(`line ${line}: ${problem}`);

export const shown = (cell: string): string => JSON.stringify(cell.length > 40 ? `${cell.slice(0, 40)}…` : cell);

/** From the column itself if it tells, and otherwise from the other numbers in the file. */
export function findDecimal(cells: string[], grid: Grid, firstDataRow: number, notes: string[]): DecimalMark {
  if (grid.decimal) return grid.decimal;
  const { mark, doubtful } = decimalEvidence(cells);
  if (mark || doubtful === undefined) return mark ?? ".";
  const others = grid.head
    .slice(firstDataRow)
    .flat()
    .filter((cell) => !looksLikeDate(cell));
  const told = decimalEvidence(others.map((cell) => cell.replace(/(?<=\d)[KMB]$/, ""))).mark;
  const inferred = told ?? (grid.bareCommas && !doubtful.includes(",") ? "." : undefined);
  const [point, comma] = [parseNumber(doubtful, "."), parseNumber(doubtful, ",")];
  demand(
    inferred !== undefined,
    `${shown(doubtful)} could be ${point} or ${comma}. Pass --decimal . or --decimal , to say which.`,
  );
  const basis = told ? "the file's other numbers" : "its separator";
  notes.push(
    `${shown(doubtful)} was read as ${inferred === "." ? point : comma}, going by ${basis}. Pass --decimal to choose.`,
  );
  return inferred;
}

/** A missing cell becomes NaN, never zero. */
export function parseNumbers(cells: string[], lines: number[], name: string, decimal: DecimalMark): Float64Array {
  return Float64Array.from(cells, (cell, row) => {
    const value = parseNumber(cell, decimal);
    if (Number.isFinite(value) || isMissing(cell)) return value;
    const otherwise = Number.isFinite(parseNumber(cell, decimal === "." ? "," : "."));
    const advice = otherwise
      ? ` with the decimal mark "${decimal}". See --decimal`
      : ". Correct it, or leave it empty to drop the row";
    throw rowError(lines[row], `the ${name} is ${shown(cell)}, which is not a number${advice}.`);
  });
}

/** Day first or month first: whichever makes every date exist. */
function findOrder(cells: string[], lines: number[]): DateOrder {
  let doubtful: number | undefined;
  for (let row = 0; row < cells.length; row++) {
    if (/^\d{4}\D/.test(cells[row])) continue;
    const [dayFirst, monthFirst] = [parseStamp(cells[row], "DMY").written, parseStamp(cells[row], "MDY").written];
    if (Number.isNaN(dayFirst) !== Number.isNaN(monthFirst)) return Number.isNaN(dayFirst) ? "MDY" : "DMY";
    if (dayFirst !== monthFirst && !Number.isNaN(dayFirst)) doubtful ??= row;
  }
  if (doubtful === undefined) return "DMY";
  throw rowError(
    lines[doubtful],
    `${shown(cells[doubtful])} could have the day or the month first. Pass --date-format DMY or MDY.`,
  );
}

/** With a two-digit year at either end, 21/03/15 reads both ways. The right way puts neighbouring rows close in time. */
function demandYearLast(cells: string[], lines: number[], order: DateOrder): void {
  if (!/^\d\d([-/.])\d\d\1\d\d(\D|$)/.test(cells[0])) return;
  const travel = (how: DateOrder): number => {
    const times = cells.slice(0, 500).map((cell) => parseStamp(cell, how).written);
    return times.reduce((total, time, i) => total + (i ? Math.abs(time - times[i - 1]) : 0), 0);
  };
  if (travel("YMD") < travel(order)) {
    throw rowError(
      lines[0],
      `${shown(cells[0])} could have the year first or last. Pass --date-format YMD, DMY or MDY.`,
    );
  }
}

function zoneClock(zone: string): (instant: number) => number {
  try {
    return wallClock(zone);
  } catch {
    throw new InputError(`--timezone takes a name such as Asia/Tokyo, not "${zone}".`);
  }
}

/** Daily data keep only the day. If most rows share their day with another time, the time is kept too. */
export function parseDates(cells: string[], lines: number[], options: ReadOptions, notes: string[]): Float64Array {
  const order = options.dateFormat ? orderOfPattern(options.dateFormat) : findOrder(cells, lines);
  if (!options.dateFormat) demandYearLast(cells, lines, order);
  const local = options.timezone ? zoneClock(options.timezone) : undefined;
  const instants = new Float64Array(cells.length);
  let [sharedDays, lateUtc] = [0, 0];
  const times = Float64Array.from(cells, (cell, row) => {
    const { written, offset } = parseStamp(cell, order);
    if (Number.isNaN(written))
      throw rowError(lines[row], `${shown(cell)} is not a date. Correct it, or see --date-format.`);
    instants[row] = written - 60_000 * (offset ?? 0);
    if (offset === 0 && written - startOfDay(written) > 0.9 * DAY) lateUtc++;
    return local && offset !== undefined ? local(instants[row]) : written;
  });
  for (let row = 1; row < times.length; row++) {
    if (times[row] !== times[row - 1] && startOfDay(times[row]) === startOfDay(times[row - 1])) sharedDays++;
  }
  if (sharedDays > Math.max(1, times.length / 4)) {
    notes.push(
      "The rows are intraday, so each period is one row and not one day. Times with an offset are shown in UTC.",
    );
    return instants;
  }
  if (lateUtc > 0 && !local)
    notes.push("Some times are late in the UTC day. If the exchange is further east, pass --timezone.");
  return times.map(startOfDay);
}
