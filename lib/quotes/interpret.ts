// From one symbol's rows of text to a series.

import { demand } from "../errors.ts";
import { pick } from "../numerics/statistics.ts";
import { findDecimal, parseNumbers, rowError, shown } from "./columns.ts";
import { chronological, withoutStale } from "./keep.ts";
import type { Choice, Layout } from "./layout.ts";
import { type DecimalMark, parseNumber } from "./numbers.ts";
import { periodOf } from "./period.ts";
import type { Rows } from "./rows.ts";
import type { Grid, Quotes, ReadOptions } from "./series.ts";
import { blankCodes, findSplit, kindByName, kindOf, looksLikeReturns, undoCrspSigns } from "./values.ts";

export interface Reading {
  grid: Grid;
  layout: Layout;
  rows: Rows;
  /** Of every row. Asked for last, so that a bad value is reported before a doubtful date. */
  dates(notes: string[]): Float64Array | null;
  skipped: number;
  notes: string[];
}

/** Vendors write 0 or text for a price that they do not have. */
function pricesIn(cells: string[] = [], decimal: DecimalMark): Float64Array {
  const prices = new Float64Array(cells.length);
  for (let row = 0; row < prices.length; row++) {
    const price = parseNumber(cells[row], decimal);
    prices[row] = price > 0 ? price : Number.NaN;
  }
  return prices;
}

/** The adjusted close in place of the close, if the two part by a split. */
function columnToRead(
  { layout: { names }, rows }: Reading,
  { value, adjusted }: Choice,
  decimal: DecimalMark,
  notes: string[],
): number {
  if (adjusted === undefined) return value;
  const split = findSplit(pricesIn(rows.cells.get(value), decimal), pricesIn(rows.cells.get(adjusted), decimal));
  notes.push(
    split === undefined
      ? `Read "${names[value]}". For adjusted prices pass --column "${names[adjusted]}".`
      : `Read "${names[adjusted]}", because "${names[value]}" has a split at line ${rows.lines[split]}.`,
  );
  return split === undefined ? value : adjusted;
}

function demandPositive(values: Float64Array, cells: string[], lines: number[], label: string): void {
  const bad = values.findIndex((value) => value <= 0);
  if (bad < 0) return;
  const count = values.filter((value) => value <= 0).length;
  const advice = looksLikeReturns(values)
    ? "If the file holds returns, pass --returns."
    : `Pass --skip-nonpositive to skip ${count > 1 ? `the ${count} such rows` : "that row"}.`;
  throw rowError(lines[bad], `the ${label} is ${shown(cells[bad])}, but prices must be positive. ${advice}`);
}

export function interpret(reading: Reading, choice: Choice, options: ReadOptions): Quotes {
  const { grid, layout, rows } = reading;
  const { lines } = rows;
  const notes = [...reading.notes];
  const cellsOf = (column: number): string[] => rows.cells.get(column) ?? [];
  const decimal = options.decimal ?? findDecimal(cellsOf(choice.value), grid, layout.skip, notes);
  const read = columnToRead(reading, choice, decimal, notes);
  const column = layout.names[read];
  const label = kindByName(column) === "prices" ? "close" : "value";
  const values = parseNumbers(cellsOf(read), lines, label, decimal);
  if (!options.returns) undoCrspSigns(values, column, notes);
  blankCodes(values, notes);
  const kind = kindOf(values, column, options, notes);
  demand(
    kind === "prices" || !options.skipNonpositive,
    `--skip-nonpositive is for prices, and "${column}" is read as returns. Leave it out, or pass --prices.`,
  );
  if (kind === "prices" && !options.skipNonpositive) demandPositive(values, cellsOf(read), lines, label);
  if (options.gross) for (let row = 0; row < values.length; row++) values[row] -= 1;

  let kept = [...lines.keys()];
  const narrow = (left: number[], why: string): void => {
    const count = kept.length - left.length;
    if (count > 0) notes.push(`Dropped ${count} row${count > 1 ? "s" : ""} ${why}.`);
    kept = left;
  };
  narrow(
    kept.filter((row) => !Number.isNaN(values[row])),
    "with no value",
  );
  narrow(
    kept.filter((row) => kind === "returns" || values[row] > 0),
    "with a price that is not positive",
  );
  demand(kept.length > 0, `the column "${column}" has no values.`);
  const dates = reading.dates(notes);
  if (dates) narrow(chronological(kept, dates, values, lines, notes), "repeated");
  if (options.skipStale) narrow(withoutStale(kept, kind, values, dates), "stale");
  demand(kept.length > 0, `the column "${column}" has only stale values.`);
  if (reading.skipped > 0)
    notes.push(`Dropped ${reading.skipped} row${reading.skipped > 1 ? "s" : ""} with no date, or not data.`);

  const keep = (all: ArrayLike<number>): Float64Array => pick(all, kept);
  const series = { kind, values: keep(values), dates: dates && keep(dates), lines: keep(lines) };
  const unadjusted = read === choice.value ? undefined : pricesIn(cellsOf(choice.value), decimal);
  const [open, high, low] = choice.ranges.map((i) => {
    const prices = pricesIn(cellsOf(i), decimal);
    return keep(unadjusted ? prices.map((price, row) => price * (values[row] / unadjusted[row])) : prices);
  });
  const hasRanges = kind === "prices" && [open, high, low].every((prices) => prices?.some((price) => price > 0));
  return {
    ...series,
    column,
    dropped: lines.length + reading.skipped - kept.length,
    notes,
    period: periodOf(series.dates),
    ranges: hasRanges ? { open, high, low } : null,
  };
}
