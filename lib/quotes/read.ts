import { demand, InputError } from "../errors.ts";
import { bytesAt, TOO_LARGE } from "./bytes.ts";
import { checkSeries } from "./checks.ts";
import { parseDates } from "./dates.ts";
import { delimitedGrid } from "./delimited.ts";
import { interpret, type Reading } from "./interpret.ts";
import { type Choice, chooseColumns, findLayout, type Layout, tickersOf, valueColumns } from "./layout.ts";
import { checkedOptions, type Refuse } from "./options.ts";
import { collectRows, type Rows, type Table } from "./rows.ts";
import { type Grid, LIMITS, type Quotes, type ReadOptions, type Series } from "./series.ts";
import { chooseSymbol } from "./symbols.ts";

type Source = string | Uint8Array;

const refuseOutright: Refuse = (message) => demand(false, `${message} Leave it out.`);

/** The format is told by the first bytes, never by the file's name. */
async function gridOf(source: Source, options: ReadOptions, refuse: Refuse): Promise<Grid> {
  demand(
    typeof source === "string" || source instanceof Uint8Array,
    "it must be a path, or a file's bytes as a Uint8Array.",
  );
  const bytes =
    typeof source === "string"
      ? await bytesAt(source)
      : Buffer.from(source.buffer, source.byteOffset, source.byteLength);
  demand(bytes.length <= LIMITS.bytes, TOO_LARGE);
  const magic = bytes.subarray(0, 6).toString("latin1");
  const isWorkbook = ["PK\x03\x04", "\xd0\xcf\x11\xe0"].includes(magic.slice(0, 4));
  const isText = !isWorkbook && !/^(ARROW1|\xff\xff\xff\xff|PAR1)/.test(magic);
  if (options.sheet !== undefined && !isWorkbook) refuse("it is not a workbook, so --sheet does not apply.");
  if (options.encoding !== undefined && !isText) refuse("it is not a text file, so --encoding does not apply.");
  if (isText) return delimitedGrid(bytes, options);
  if (isWorkbook) return (await import("./workbook.ts")).workbookGrid(bytes, options);
  if (magic.startsWith("PAR1")) return (await import("./parquet.ts")).parquetGrid(bytes, options);
  return (await import("./arrow.ts")).arrowGrid(bytes, options);
}

/** The columns of a wide file share their dates, which are parsed once. */
function readingOf(
  grid: Grid,
  layout: Layout,
  table: Table,
  rows: Rows,
  options: ReadOptions,
  refuse: Refuse,
): Reading {
  const said: string[] = [];
  let parsed: Float64Array | null | undefined;
  const dates = (notes: string[]): Float64Array | null => {
    if (parsed === undefined)
      parsed = parseDates(layout.dating && rows.stamps, rows.lines, options, { notes: said, refuse });
    notes.push(...said);
    return parsed;
  };
  return { grid, layout, rows, dates, skipped: table.skipped, notes: [...grid.notes, ...table.notes] };
}

const columnsOf = ({ value, adjusted, ranges }: Choice): number[] => [
  value,
  ...(adjusted === undefined ? [] : [adjusted]),
  ...ranges,
];

async function readOne(source: Source, given: ReadOptions, withRanges: boolean, refuse: Refuse): Promise<Quotes> {
  const options = checkedOptions(given);
  const grid = await gridOf(source, options, refuse);
  const layout = findLayout(grid, options);
  const choice = { ...chooseColumns(layout, options), ...(!withRanges && { ranges: [] }) };
  const wanted = layout.symbol < 0 ? undefined : options.symbol;
  let first: string | undefined;
  const table = collectRows(grid, layout, columnsOf(choice), (symbol) => {
    first ??= symbol;
    return wanted === undefined ? symbol === first : symbol.toLowerCase() === wanted.toLowerCase();
  });
  const rows = table.bySymbol.get(chooseSymbol([...table.bySymbol.keys()], wanted)) as Rows;
  return interpret(readingOf(grid, layout, table, rows, options, refuse), choice, options);
}

const FILE_TROUBLES: Record<string, string> = {
  ENOENT: "there is no such file.",
  ENOTDIR: "there is no such file.",
  ENAMETOOLONG: "there is no such file. To read text that you already have, pass its bytes.",
  ERR_INVALID_ARG_VALUE: "there is no such file.",
  EISDIR: "it is a folder, not a file.",
  EACCES: "it may not be read.",
};

/** The same error with the file's name before it, if the file or the options are at fault. */
function named(name: string, error: unknown): unknown {
  const problem =
    error instanceof InputError ? error.message : FILE_TROUBLES[(error as NodeJS.ErrnoException).code ?? ""];
  return problem ? new InputError(`${name}${problem.startsWith("line ") ? "," : ":"} ${problem}`) : error;
}

export const nameOfSource = (source: Source): string =>
  typeof source !== "string" ? "the data" : source === "-" ? "standard input" : source;

const checked = ({ ranges: _, lines, ...series }: Quotes): Series => ({
  ...series,
  warnings: checkSeries({ ...series, lines }),
});

/** A file's series with its open, high and low. Errors begin with `name`. */
export const parseQuotes = (
  bytes: Uint8Array,
  name: string,
  options: ReadOptions = {},
  refuse = refuseOutright,
): Promise<Quotes> => readOne(bytes, options, true, refuse).catch((error) => Promise.reject(named(name, error)));

export const readSeries = (source: Source, options: ReadOptions = {}): Promise<Series> =>
  readOne(source, options, false, refuseOutright).then(checked, (error) =>
    Promise.reject(named(nameOfSource(source), error)),
  );

/** One of a file's series. It has a name if the file has several. `read` throws if that one is bad. */
export interface Listed {
  name?: string;
  read(): Series;
}

function choicesOf(layout: Layout, options: ReadOptions): [name: string | undefined, Choice][] {
  const tickers = layout.tickers && options.symbol === undefined ? tickersOf(layout) : [];
  if (tickers.length > 1) return tickers.map((symbol) => [symbol, chooseColumns(layout, { ...options, symbol })]);
  const isSettled =
    options.column !== undefined || layout.tickers || (options.symbol !== undefined && layout.symbol < 0);
  const columns = isSettled ? [] : valueColumns(layout, layout.free, options);
  if (columns.length > 1) return columns.map((value) => [layout.names[value], { value, ranges: [] }]);
  return [[undefined, chooseColumns(layout, options)]];
}

/** Every column of a wide file, and every symbol of a long one, in one pass. */
export async function listSeries(source: Source, options: ReadOptions = {}): Promise<Listed[]> {
  const file = nameOfSource(source);
  try {
    const grid = await gridOf(source, options, refuseOutright);
    const layout = findLayout(grid, options);
    const choices = choicesOf(layout, options).map(([name, choice]) => ({ name, choice: { ...choice, ranges: [] } }));
    const table = collectRows(
      grid,
      layout,
      choices.flatMap(({ choice }) => columnsOf(choice)),
      () => true,
    );
    const all = [...table.bySymbol.keys()];
    const symbols = layout.symbol >= 0 && options.symbol !== undefined ? [chooseSymbol(all, options.symbol)] : all;
    return symbols.flatMap((symbol) => {
      const reading = readingOf(grid, layout, table, table.bySymbol.get(symbol) as Rows, options, refuseOutright);
      return choices.map(({ name: column, choice }) => {
        const name =
          [all.length > 1 ? symbol : choices.length > 1 ? undefined : (options.symbol ?? options.column), column]
            .filter(Boolean)
            .join(" ") || undefined;
        const read = (): Series => {
          try {
            return checked(interpret(reading, choice, options));
          } catch (error) {
            throw named(file, error);
          }
        };
        return { name, read };
      });
    });
  } catch (error) {
    throw named(file, error);
  }
}
