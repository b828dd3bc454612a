// A series' range, measure and regressors, in line with its returns.

import { demand, InputError, listed, type Warning } from "../errors.ts";
import { differences, pick } from "../numerics/statistics.ts";
import { plural } from "../text/numbers.ts";

import { type Joined, rowsAsOf } from "./joined.ts";
import { regressorLookahead } from "./lookahead.ts";
import type { Column, ExtraOptions, Quotes, Series } from "./series.ts";
import { withoutLog } from "./spelling/vocabulary.ts";
import { trueRanges } from "./true-range.ts";

interface Aligned extends Column {
  /** Whether each value is its own day's, and not an earlier one's. */
  isOwn: boolean[];
  file?: string;
}

/** The column's value on each of the last days, or the last one before it. */
function aligned(asked: string, flag: string, quotes: Quotes, joined: Joined, count: number): Aligned {
  const other = joined.columns.get(asked);
  if (other) {
    const dates = quotes.dates?.slice(-count) ?? null;
    const rows = rowsAsOf(dates, other);
    const isOwn = rows.map((row, t) => other.dates[row] === dates?.[t]);
    return { ...other, values: pick(other.values, rows), lines: pick(other.lines, rows), isOwn };
  }
  const elsewhere = joined.names.length > 0 ? `, and nor has --with` : ". If it is in another file, pass --with FILE";
  demand(
    Object.hasOwn(quotes.columns, asked),
    `it has no column "${withoutLog(asked)}" for ${flag}${elsewhere}. The columns are ${listed([...quotes.names, ...joined.names])}.`,
  );
  const { name, values, lines } = quotes.columns[asked]();
  const own = values.slice(-count);
  return { name, values: own, lines: Array.from(lines).slice(-count), isOwn: Array.from(own, Number.isFinite) };
}

function regressorValues(asked: string, { name, values, lines, file }: Aligned): Float64Array {
  if (asked === withoutLog(asked) || asked === name) return values;
  const bad = values.findIndex((value) => value <= 0);
  if (bad < 0) return values.map(Math.log);
  throw new InputError(
    `line ${lines[bad]}${file ? ` of ${file}` : ""}: "${name}" is ${values[bad]}, which has no log. Correct it, or leave out log().`,
  );
}

export function extrasOf(
  quotes: Quotes,
  options: ExtraOptions,
  joined: Joined,
): Pick<Series, "extras" | "rangeReport" | "notes" | "warnings"> {
  const { measure, regressor = [] } = options;
  const notes: string[] = [];
  const warnings: Warning[] = [];
  if (!options.range && measure === undefined && regressor.length === 0) return { notes, warnings };
  const returns = quotes.kind === "prices" ? differences(quotes.values.map(Math.log)) : quotes.values;
  const extras: Series["extras"] = {};
  const ranges = options.range ? trueRanges(quotes, returns) : undefined;
  if (ranges?.range) extras.range = ranges.range;

  if (measure !== undefined) {
    demand(measure === withoutLog(measure), "--measure takes a column of variances as they are, with no log().");
    const { values, isOwn, name } = aligned(measure, "--measure", quotes, joined, returns.length);
    extras.measure = values.map((value, t) => (isOwn[t] && value > 0 ? value : Number.NaN));
    const negative = values.filter((value) => value < 0).length;
    demand(
      negative < 0.1 * values.length,
      `"${name}" is negative on ${plural(negative, "day")}, so it is no variance.`,
    );
    const missing = extras.measure.filter(Number.isNaN).length;
    if (missing > 0)
      notes.push(`${plural(missing, "day")} had no positive "${name}". There the return stands in for it.`);
    warnings.push(...regressorLookahead(name, extras.measure.map(Math.log), returns));
  }
  const regressors = regressor.map((asked) => {
    const column = aligned(asked, "--regressor", quotes, joined, quotes.values.length);
    const values = regressorValues(asked, column);
    const missing = column.isOwn.filter((isOwn) => !isOwn).length;
    if (missing > 0)
      notes.push(
        `${plural(missing, "day")} had no "${column.name}". There it is the last known value, or else the mean.`,
      );
    warnings.push(...regressorLookahead(asked, values.slice(-returns.length), returns));
    return [asked, values];
  });
  if (regressors.length > 0) extras.regressors = Object.fromEntries(regressors);
  return { extras, ...(ranges && { rangeReport: ranges.report }), notes, warnings };
}
