import { demand, InputError } from "../errors.ts";
import { bytesAt, TOO_LARGE } from "./formats/bytes.ts";
import { gridOf } from "./formats/detect.ts";
import { checkedOptions, type Refuse } from "./options.ts";
import { LIMITS, type Quotes, type ReadOptions, type Series } from "./series.ts";
import { checkSeries } from "./table/checks.ts";
import { parseDates } from "./table/dates.ts";
import { interpret, type Reading } from "./table/interpret.ts";
import { type Choice, chooseColumns, findLayout, type Layout } from "./table/layout.ts";
import { collectRows, type Rows, type Table } from "./table/rows.ts";
import { chooseSymbol } from "./table/symbols.ts";

type Source = string | Uint8Array;

const refuseOutright: Refuse = (message) => demand(false, `${message} Leave it out.`);

async function layoutOf(source: Source, options: ReadOptions, refuse: Refuse): Promise<Layout> {
  demand(
    typeof source === "string" || source instanceof Uint8Array,
    "it must be a path, or a file's bytes as a Uint8Array.",
  );
  const bytes =
    typeof source === "string"
      ? await bytesAt(source)
      : Buffer.from(source.buffer, source.byteOffset, source.byteLength);
  demand(bytes.length <= LIMITS.bytes, TOO_LARGE);
  return findLayout(await gridOf(bytes, options, refuse), options);
}

/** The columns of a wide file share their dates, which are parsed once. */
function readingOf(layout: Layout, table: Table, rows: Rows, options: ReadOptions, refuse: Refuse): Reading {
  const said: string[] = [];
  let parsed: Float64Array | null | undefined;
  const dates = (notes: string[]): Float64Array | null => {
    if (parsed === undefined)
      parsed = parseDates(layout.dating && rows.stamps, rows.lines, options, { notes: said, refuse });
    notes.push(...said);
    return parsed;
  };
  return { layout, rows, dates, skipped: table.skipped, notes: [...layout.grid.notes, ...table.notes] };
}

const columnsOf = ({ value, adjusted, ranges }: Choice): number[] => [
  value,
  ...(adjusted === undefined ? [] : [adjusted]),
  ...ranges,
];

async function readOne(source: Source, given: ReadOptions, withRanges: boolean, refuse: Refuse): Promise<Quotes> {
  const options = checkedOptions(given);
  const layout = await layoutOf(source, options, refuse);
  const choice = { ...chooseColumns(layout, options, false)[0], ...(!withRanges && { ranges: [] }) };
  const wanted = layout.symbol < 0 ? undefined : options.symbol;
  let first: string | undefined;
  const table = collectRows(layout, columnsOf(choice), (symbol) => {
    first ??= symbol;
    return wanted === undefined ? symbol === first : symbol.toLowerCase() === wanted.toLowerCase();
  });
  const rows = table.bySymbol.get(chooseSymbol([...table.bySymbol.keys()], wanted)) as Rows;
  return interpret(readingOf(layout, table, rows, options, refuse), choice, options);
}

const FILE_TROUBLES: Record<string, string> = {
  ENOENT: "there is no such file.",
  ENOTDIR: "there is no such file.",
  ENAMETOOLONG: "there is no such file. To read text that you already have, pass its bytes.",
  ERR_INVALID_ARG_VALUE: "there is no such file.",
  EISDIR: "it is a folder, not a file.",
  EACCES: "it may not be read.",
  ELOOP: "it is a link that leads round in a circle.",
};

/** The error with the file's name before it. A damaged file can fail anywhere in the packages that decode it. */
function named(name: string, error: unknown): InputError {
  const { message, code = "" } = error as NodeJS.ErrnoException;
  const problem = error instanceof InputError ? message : (FILE_TROUBLES[code] ?? `it cannot be read (${message}).`);
  return new InputError(`${name}${problem.startsWith("line ") ? "," : ":"} ${problem}`, { cause: error });
}

const oneLine = (name: string): string => name.replace(/\s*[\r\n]\s*/g, " ");

export const nameOfSource = (source: Source): string =>
  typeof source !== "string" ? "the data" : source === "-" ? "standard input" : oneLine(source);

const checked = ({ ranges: _, lines, warnings, ...series }: Quotes): Series => ({
  ...series,
  warnings: [...warnings, ...checkSeries({ ...series, lines })],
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

/** Every column of a wide file, and every symbol of a long one, in one pass. */
export async function listSeries(source: Source, options: ReadOptions = {}): Promise<Listed[]> {
  const file = nameOfSource(source);
  try {
    const layout = await layoutOf(source, options, refuseOutright);
    const choices = chooseColumns(layout, options, true).map((choice) => ({ ...choice, ranges: [] }));
    const table = collectRows(layout, choices.flatMap(columnsOf), () => true);
    const all = [...table.bySymbol.keys()];
    const symbols = layout.symbol >= 0 && options.symbol !== undefined ? [chooseSymbol(all, options.symbol)] : all;
    return symbols.flatMap((symbol) => {
      const reading = readingOf(layout, table, table.bySymbol.get(symbol) as Rows, options, refuseOutright);
      return choices.map((choice) => {
        const name =
          [
            all.length > 1 ? oneLine(symbol) : choices.length > 1 ? undefined : (options.symbol ?? options.column),
            choice.name,
          ]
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
