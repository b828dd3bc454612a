// Which rows a series keeps, and in what order.
import { formatDate, isWeekend } from "../../text/dates.ts";
import type { Series } from "../series.ts";
import { rowError } from "./columns.ts";

/** Oldest first. A repeat is dropped, but two values for one date are an error. */
export function chronological(
  rows: number[],
  dates: Float64Array,
  values: Float64Array,
  lines: number[],
  notes: string[],
): number[] {
  if (rows.every((row, i) => i === 0 || dates[row] > dates[rows[i - 1]])) return rows;
  const falls = rows.filter((row, i) => i > 0 && dates[row] < dates[rows[i - 1]]).length;
  if (falls > rows.length / 2) notes.push("The newest row came first, so the rows were reversed.");
  else if (falls > 0) notes.push("The rows were sorted by date.");
  const ordered = falls > 0 ? rows.toSorted((a, b) => dates[a] - dates[b]) : rows;
  return ordered.filter((row, i) => {
    const before = ordered[i - 1];
    if (i === 0 || dates[row] !== dates[before]) return true;
    if (values[row] === values[before]) return false;
    const clash = `${formatDate(dates[row])} is a duplicate date: it has ${values[row]} here and ${values[before]} on line ${lines[before]}.`;
    throw rowError(lines[row], `${clash} Remove one of the rows.`);
  });
}

/** Below this share, unchanged weekdays are what chance gives, and not holidays that were filled in. */
const BY_CHANCE = 0.01;

const staleAmong = (rows: number[], kind: Series["kind"], values: Float64Array): number[] =>
  rows.filter((row, i) => values[row] === (kind === "prices" ? values[rows[i - 1]] : 0));

function without(rows: number[], dropped: number[]): number[] {
  const unwanted = new Set(dropped);
  return rows.filter((row) => !unwanted.has(row));
}

/** Without the rows whose return is zero. If those are filled weekends, the odd quiet weekday stays. */
export function withoutStale(
  rows: number[],
  kind: Series["kind"],
  values: Float64Array,
  dates: Float64Array | null,
): number[] {
  const stale = staleAmong(rows, kind, values);
  const atWeekends = stale.filter((row) => dates && isWeekend(dates[row]));
  const areWeekends =
    atWeekends.length > 0.2 * rows.length && stale.length - atWeekends.length < BY_CHANCE * rows.length;
  return without(rows, areWeekends ? atWeekends : stale);
}

/** If the market moves on weekdays and nearly never at weekends, its weekend rows are copies, and must go. */
export function filledWeekends(rows: number[], kind: Series["kind"], values: Float64Array, dates: Float64Array) {
  let weekendRows = 0;
  for (const row of rows) if (isWeekend(dates[row])) weekendRows++;
  if (weekendRows < Math.max(8, 0.1 * rows.length)) return undefined;
  const stale = staleAmong(rows, kind, values);
  const filled = stale.filter((row) => isWeekend(dates[row]));
  const quietWeekdays = stale.length - filled.length;
  if (filled.length < 0.95 * weekendRows || quietWeekdays > 0.5 * (rows.length - weekendRows)) return undefined;
  const count = `${stale.length} of ${rows.length - Number(kind === "prices")} returns are zero, ${filled.length} of them at weekends`;
  const message = `${count}. The weekends were filled in, so they are left out. To say so and lose this warning, pass --skip-stale.`;
  return { left: without(rows, filled), message };
}
