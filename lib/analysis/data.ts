// From the user's files to what is modelled: one or more series, or a book.

import { demand, demandObject, withErrorContext } from "../errors.ts";
import { type Entry, entriesOf, stemsOf } from "../quotes/entries.ts";
import { expandFolders } from "../quotes/folders.ts";
import { joinedColumns } from "../quotes/joined.ts";
import { checkedExtraOptions, checkedOptions } from "../quotes/options.ts";
import { EXCLUDE_NEEDS_BOOK } from "../quotes/positions/exclude.ts";
import type { PositionsOptions } from "../quotes/positions/types.ts";
import { readSeries } from "../quotes/read.ts";
import type { ExtraOptions, ReadOptions, Source } from "../quotes/series.ts";
import { nameOfSource } from "../quotes/source.ts";
import type { Book } from "./book.ts";
import { asList, type Repeatable } from "./options.ts";
import { type Returns, returnsOf } from "./returns.ts";

type Reading = ReadOptions & ExtraOptions & PositionsOptions;

export interface DataOptions extends Omit<Reading, "regressor" | "with" | "exclude"> {
  exclude?: Repeatable<string>;
  regressor?: Repeatable<string>;
  with?: Repeatable<Source>;
  /** The file of a book's positions. */
  positions?: Source;
}

interface Files {
  /** With each folder replaced by its files. */
  files: Source[];
  /** What was passed over in those folders. */
  notes: string[];
  options: Reading;
}

/** Series are read when they are used, a few at a time, so memory does not grow with their number. */
export interface SeriesData extends Files {
  kind: "series";
  /** The name of the one series to use, if the others are not wanted. */
  only?: string;
}

export interface BookData extends Files, Book {
  kind: "book";
}

export type Data = SeriesData | BookData;

const isSource = (source: Source): boolean =>
  typeof source === "string" || source instanceof Uint8Array || source?.bytes instanceof Uint8Array;

export async function readData(sources: Repeatable<Source>, given: DataOptions = {}): Promise<Data> {
  demandObject(given, "The options");
  const { positions, save, load } = given as DataOptions & Record<"save" | "load", unknown>;
  const options = {
    ...given,
    regressor: asList(given.regressor),
    with: asList(given.with),
    exclude: asList(given.exclude),
  };
  checkedOptions(options);
  checkedExtraOptions(options);
  demand(asList(sources).every(isSource), "A source must be a path, or a file as { name, bytes }.");
  demand(positions !== undefined || options.exclude.length === 0, EXCLUDE_NEEDS_BOOK);
  const { files, notes } = await expandFolders(asList(sources), [positions, save, load, ...options.with]);
  demand(files.length > 0, "There is no file to read.");
  if (positions === undefined) return { kind: "series", files, notes, options };
  const { readBook } = await import("./book.ts");
  const book = await readBook(files, positions, withRange(options, options.range ?? true));
  return { kind: "book", files, notes, options, ...book };
}

export function demandData(data: Data): void {
  const isWhole = Array.isArray(data?.files) && data.files.length > 0 && ["series", "book"].includes(data.kind);
  demand(isWhole, "The data must be what readData gives.");
  checkedOptions(data.options);
  checkedExtraOptions(data.options);
}

/** Highs and lows cost time to read, so they are read only where they may be used. */
const withRange = (options: Reading, range: boolean): Reading => ({
  ...options,
  ...checkedExtraOptions({ ...options, range }),
});

/** Lists the series of one file at a time. */
export async function seriesLister({ files, options, only }: SeriesData) {
  const stems = stemsOf(files);
  const joined = await joinedColumns(options);
  return async (file: Source, range: boolean): Promise<Entry[]> => {
    const entries = await entriesOf(file, stems, withRange(options, range), joined);
    return entries.filter(({ name }) => only === undefined || name === only);
  };
}

/** The series of a command that takes only one. */
export async function onlySeries(data: SeriesData, range: boolean): Promise<Returns> {
  const { files, options, only } = data;
  demand(files.length === 1, `These are ${files.length} files, and only a forecast or a book takes more than one.`);
  const [file] = files;
  if (only === undefined)
    return returnsOf(await readSeries(file, withRange(options, range)), nameOfSource(file), options);
  const [entry] = await (await seriesLister(data))(file, range);
  await withErrorContext(nameOfSource(file), () => demand(entry !== undefined, `it has no series "${only}".`));
  return returnsOf(entry.read(), only, options);
}
