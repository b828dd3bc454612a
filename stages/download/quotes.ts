import { demand } from "../../lib/errors.ts";
import { range } from "../../lib/numerics/range.ts";
import { pick } from "../../lib/numerics/statistics.ts";
import { parseQuotes } from "../../lib/quotes/read.ts";
import type { ReadOptions } from "../../lib/quotes/series.ts";
import { checkSeries } from "../../lib/quotes/table/checks.ts";
import { DAY, formatDate, parseIsoDate } from "../../lib/text/dates.ts";
import { toArrow } from "../../pipeline/arrow.ts";
import { mapValues, sha256 } from "../../pipeline/hash.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";

interface Args {
  key: string;
  ticker: string;
  origin: string;
  start: string;
  end: string;
  read: ReadOptions;
  /** Whether to warn of suspect data. The baht's peg and float are what its experiment is about. */
  checked: boolean;
}

/** The reader's notes that change which numbers are read. */
const SURPRISING = /has a split|first table only|to mark a missing|bid–ask/;

/** A file's complete days within the period, and their fingerprint. */
export default async function quotes(
  { key, ticker, origin, start, end, read, checked }: Args,
  inputs: Inputs,
): Promise<Outcome> {
  const file = inputs.label("file");
  // One set of flags serves every file of the folder, so one that does not apply to this file is no error.
  const warnings: NonNullable<Outcome["warnings"]> = [];
  const {
    kind,
    values,
    dates,
    lines,
    ranges,
    dropped,
    notes,
    column,
    warnings: repairs,
  } = await parseQuotes(inputs.bytes("file"), file, read, (flag) => warnings.push(flag));
  demand(
    dates !== null,
    `${file}: it has no dates, which a panel needs in order to align its markets. psf fit takes it as it is.`,
  );
  const [from, until] = [parseIsoDate(start), parseIsoDate(end) + DAY];
  const inPeriod = range(dates.length).filter((row) => dates[row] >= from && dates[row] < until);
  const rows = inPeriod.filter((row) => !ranges || ranges.open[row] + ranges.high[row] + ranges.low[row] > 0);
  demand(
    rows.length > 1,
    `${file}: it has ${rows.length} complete days from ${start} to ${end}. See panel.start and panel.end.`,
  );

  const columns = { date: dates, ...ranges, [kind === "prices" ? "close" : "return"]: values };
  // Rounding lets a file saved with two decimals count as the same vintage as one saved with twelve.
  const rounded = rows.map((row) => `${dates[row] / DAY},${values[row].toFixed(kind === "prices" ? 2 : 6)}`);
  const incomplete = inPeriod.length - rows.length;
  const kept = (column: Float64Array): Float64Array => pick(column, rows);
  warnings.push(...notes.filter((note) => SURPRISING.test(note)));
  if (incomplete > 0) warnings.push(`${incomplete} days were dropped because their open, high or low is missing.`);
  if (checked)
    warnings.push(
      ...repairs,
      ...checkSeries({ kind, column, values: kept(values), dates: kept(dates), lines: kept(lines) }),
    );
  const findings = new Findings().put(key, {
    ticker,
    source: origin,
    ranges: ranges ? undefined : "none",
    rows: rows.length,
    dropped: dropped + incomplete,
    hash: sha256(rounded.join("\n")).slice(0, 16),
    first: formatDate(dates[rows[0]]),
    last: formatDate(dates[rows[rows.length - 1]]),
  });
  return {
    files: {
      quotes: toArrow(mapValues(columns, kept)),
      results: findings.toCsv(),
    },
    warnings,
  };
}
