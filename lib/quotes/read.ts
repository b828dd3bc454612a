import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { demand, InputError } from "../errors.ts";
import { formatDate } from "../text/dates.ts";
import { findDecimal, parseDates, parseNumbers, rowError, shown } from "./columns.ts";
import { delimitedGrid } from "./delimited.ts";
import { chooseSymbol, findLayout, type Layout } from "./layout.ts";
import { parseNumber } from "./numbers.ts";
import { type Grid, LIMITS, type Quotes, type ReadOptions, type Series } from "./series.ts";
import { isMissing } from "./vocabulary.ts";

const TOO_LARGE = `it is larger than ${LIMITS.bytes / 1e6} MB, which is the limit.`;
const FOOTER =
  /^(grand |sub)?(totals?|sum|average|mean|highest|lowest|source|notes?|downloaded|disclaimer|copyright)\b|^[#©*]/i;

/** The format is told by the first bytes, never by the file's name. */
async function gridOf(bytes: Buffer, options: ReadOptions): Promise<Grid> {
  const magic = bytes.subarray(0, 6).toString("latin1");
  if (["PK\x03\x04", "\xd0\xcf\x11\xe0"].includes(magic.slice(0, 4)))
    return (await import("./workbook.ts")).workbookGrid(bytes, options);
  if (/^(ARROW1|\xff\xff\xff\xff)/.test(magic)) return (await import("./arrow.ts")).arrowGrid(bytes);
  demand(!magic.startsWith("PAR1"), "it is Parquet. Save it as CSV or Arrow.");
  return delimitedGrid(bytes, options);
}

/** The cells of the wanted columns, for the wanted symbol. */
function collect(grid: Grid, layout: Layout, wanted: number[], options: ReadOptions) {
  const { names, date, time, symbol } = layout;
  const cells = wanted.map((): string[] => []);
  const [stamps, lines]: [string[], number[]] = [[], []];
  const symbols = new Set<string>();
  const header = grid.head.slice(0, layout.skip).map(String);
  let [seen, undated] = [0, 0];
  grid.forEachRow((row, line) => {
    if (seen++ < layout.skip) return;
    const label = date >= 0 ? (row[date] ?? "") : row[0];
    const isFooter = (FOOTER.test(label) || FOOTER.test(row[0])) && !(date >= 0 && /^\d/.test(label));
    if (
      (isFooter && !label.startsWith("#N") && !/^#\w+[!?]|^#DIV/.test(label)) ||
      (row[layout.value] === names[layout.value] && header.includes(String(row)))
    ) {
      undated++;
      return;
    }
    if (row.length > names.length && row.slice(names.length).some((cell) => cell !== "")) {
      throw rowError(
        line,
        `it has ${row.length} fields, but the header has ${names.length}. A number with a comma in it needs quotes.`,
      );
    }
    if (symbol >= 0) {
      symbols.add(row[symbol] ?? "");
      if (options.symbol === undefined ? symbols.size > 1 : row[symbol]?.toLowerCase() !== options.symbol.toLowerCase())
        return;
    }
    if (date >= 0 && isMissing(label)) {
      undated++;
      return;
    }
    for (let i = 0; i < wanted.length; i++) cells[i].push(row[wanted[i]] ?? "");
    if (date >= 0) stamps.push(time >= 0 ? `${label} ${row[time]}` : label);
    lines.push(line);
  });
  if (symbol >= 0) chooseSymbol([...symbols], options.symbol);
  demand(lines.length <= LIMITS.rows, `it has more than ${LIMITS.rows} rows, which is the limit.`);
  return { cells, stamps, lines, undated };
}

/** Returns fall about as often as they rise, and prices never do. */
function kindOf(values: Float64Array, layout: Layout, options: ReadOptions, notes: string[]): Series["kind"] {
  if (options.returns) return "returns";
  if (layout.named) return layout.named;
  const present = values.filter((value) => !Number.isNaN(value));
  const kind = present.filter((value) => value < 0).length >= 0.2 * present.length ? "returns" : "prices";
  notes.push(
    kind === "returns"
      ? "Read as returns, because many values are negative."
      : "Read as prices. If they are returns, pass --returns.",
  );
  return kind;
}

/** The rows to keep, oldest first. A repeat is dropped, but two values for one date are an error. */
function chronological(
  rows: number[],
  dates: Float64Array,
  values: Float64Array,
  lines: number[],
  notes: string[],
): number[] {
  const falls = rows.filter((row, i) => i > 0 && dates[row] < dates[rows[i - 1]]).length;
  if (falls > 0)
    notes.push(
      falls > rows.length / 2
        ? "The newest row came first, so the rows were reversed."
        : "The rows were sorted by date.",
    );
  const ordered = falls > 0 ? rows.toSorted((a, b) => dates[a] - dates[b]) : rows;
  return ordered.filter((row, i) => {
    const before = ordered[i - 1];
    if (i === 0 || dates[row] !== dates[before]) return true;
    if (values[row] === values[before]) return false;
    const clash = `${formatDate(dates[row])} is a duplicate date: it has ${values[row]} here and ${values[before]} on line ${lines[before]}.`;
    throw rowError(lines[row], `${clash} Remove one of the rows.`);
  });
}

function interpret(grid: Grid, options: ReadOptions, withRanges: boolean): Quotes {
  const layout = findLayout(grid.head, options);
  const notes = [...grid.notes, ...layout.notes];
  const column = layout.names[layout.value];
  const { cells, stamps, lines, undated } = collect(
    grid,
    layout,
    [layout.value, ...(withRanges ? layout.ranges : [])],
    options,
  );
  const decimal = grid.decimal ?? options.decimal ?? findDecimal(cells[0], grid, layout.skip, notes);
  const label = layout.named === "prices" ? "close" : "value";
  const values = parseNumbers(cells[0], lines, label, decimal);
  const present = lines.map((_, row) => row).filter((row) => !Number.isNaN(values[row]));
  demand(present.length > 0, `the column "${column}" has no values.`);
  const kind = kindOf(values, layout, options, notes);
  const bad = kind === "prices" ? present.find((row) => values[row] <= 0) : undefined;
  if (bad !== undefined) {
    throw rowError(
      lines[bad],
      `the ${label} is ${shown(cells[0][bad])}, but prices must be positive. If the file holds returns, pass --returns.`,
    );
  }
  const dates = layout.date >= 0 ? parseDates(stamps, lines, options, notes) : null;
  if (!dates) notes.push("There are no dates, so the first row is taken as the oldest.");
  const kept = dates ? chronological(present, dates, values, lines, notes) : present;
  const drops = {
    "with no value": lines.length - present.length,
    "with no date, or not data": undated,
    repeated: present.length - kept.length,
  };
  for (const [why, count] of Object.entries(drops))
    if (count > 0) notes.push(`Dropped ${count} row${count > 1 ? "s" : ""} ${why}.`);

  const keep = (all: Float64Array): Float64Array => Float64Array.from(kept, (row) => all[row]);
  // Vendors write 0 or text for an open, high or low that they do not have.
  const [open, high, low] = cells
    .slice(1)
    .map((texts) =>
      keep(Float64Array.from(texts, (cell) => parseNumber(cell, decimal))).map((price) =>
        price > 0 ? price : Number.NaN,
      ),
    );
  const hasRanges = kind === "prices" && [open, high, low].every((prices) => prices?.some((price) => price > 0));
  const dropped = lines.length + undated - kept.length;
  return {
    kind,
    column,
    values: keep(values),
    dates: dates && keep(dates),
    dropped,
    notes,
    ranges: hasRanges ? { open, high, low } : null,
  };
}

async function naming<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const reasons: Record<string, string> = {
      ENOENT: "there is no such file.",
      EISDIR: "it is a folder, not a file.",
      EACCES: "it may not be read.",
    };
    const problem = error instanceof InputError ? error.message : reasons[(error as NodeJS.ErrnoException).code ?? ""];
    if (!problem) throw error;
    throw new InputError(`${name}${problem.startsWith("line ") ? "," : ":"} ${problem}`);
  }
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** A file's series with its open, high and low. Errors begin with `name`. */
export const parseQuotes = (bytes: Uint8Array, name: string, options: ReadOptions = {}): Promise<Quotes> =>
  naming(name, async () => interpret(await gridOf(asBuffer(bytes), options), options, true));

/** The bytes of a file, or of standard input for "-", up to the limit. */
async function bytesOf(path: string): Promise<Buffer> {
  if (path !== "-") demand((await stat(path)).size <= LIMITS.bytes, TOO_LARGE);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 1 << 22 })) {
    size += chunk.length;
    demand(size <= LIMITS.bytes, TOO_LARGE);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reads prices or returns from CSV, TSV, a workbook or Arrow: from a path, "-" for standard input, or the bytes. */
export function readSeries(source: string | Uint8Array, options: ReadOptions = {}): Promise<Series> {
  const name = typeof source !== "string" ? "the data" : source === "-" ? "standard input" : source;
  return naming(name, async () => {
    const bytes = typeof source === "string" ? await bytesOf(source) : asBuffer(source);
    demand(bytes.length <= LIMITS.bytes, TOO_LARGE);
    const { ranges: _, ...series } = interpret(await gridOf(bytes, options), options, false);
    return series;
  });
}
