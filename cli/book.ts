// Reads the book of --positions, and finds each position's series.

import { parse } from "node:path";
import { closest } from "fastest-levenshtein";
import { bookReturns } from "../lib/book-returns.ts";
import { demand, InputError, listed } from "../lib/errors.ts";
import { MOST_POSITIONS } from "../lib/forecast/book.ts";
import { marginOf, parseDcc, sizeSource } from "../lib/models/names.ts";
import { type Joined, joinedColumns } from "../lib/quotes/joined.ts";
import { checkedExtraOptions } from "../lib/quotes/options.ts";
import { type Positions, readPositions } from "../lib/quotes/positions.ts";
import { listSeries } from "../lib/quotes/read.ts";
import type { ExtraOptions, ReadOptions, Series } from "../lib/quotes/series.ts";
import { nameOfSource } from "../lib/quotes/source.ts";
import { plainName } from "../lib/quotes/spelling/vocabulary.ts";
import { preparedFor, REGRESSORS_HELD, type Returns, takes } from "../lib/returns.ts";
import { type Entry, entriesOf, stemsOf } from "./entries.ts";
import { blaming } from "./returns.ts";

type Options = ReadOptions & ExtraOptions & { positions?: string; horizon?: number };

/** The entries by each spelling of their names, the strictest first. "^GSPC" finds GSPC.csv, and "3" a third column with no header. */
function finderOf(entries: Entry[]): (name: string) => Entry[] {
  const spellings = [(name: string) => name, (name: string) => name.toLowerCase(), plainName];
  const indices = spellings.map((spell) => {
    const index = new Map<string, Entry[]>();
    for (const entry of entries) {
      const own = entry.own ?? parse(entry.file).name;
      const keys = new Set([entry.name, own, own.replace(/^column (?=\d+$)/, "")].map(spell));
      for (const key of keys) index.set(key, [...(index.get(key) ?? []), entry]);
    }
    return index;
  });
  return (name) => indices.map((index, k) => index.get(spellings[k](name))).find(Boolean) ?? [];
}

/** A stock such as LOW has the name of another kind of column, so a wide file does not list it unasked. */
async function unlisted(name: string, entries: Entry[], options: Options, joined: Joined): Promise<Entry[]> {
  const wide = [...new Set(entries.filter(({ own }) => own !== undefined).map(({ file }) => file))];
  if (wide.length !== 1 || /^\d+$/.test(name)) return [];
  const found = await listSeries(wide[0], { ...options, column: name }, joined).catch(() => []);
  return found.length === 1 ? [{ name, file: wide[0], read: found[0].read }] : [];
}

async function entryOf(
  name: string,
  find: (name: string) => Entry[],
  entries: Entry[],
  options: Options,
  joined: Joined,
): Promise<Entry> {
  const found = find(name).length > 0 ? find(name) : await unlisted(name, entries, options, joined);
  demand(
    found.length < 2,
    `"${name}" could be any of ${listed(found.map((entry) => entry.name))}. Write one of those, or leave the other files out.`,
  );
  if (found.length === 1) return found[0];
  // A file that cannot be read may be the one that holds it.
  for (const entry of entries.filter(({ own }) => own === undefined).slice(0, 50)) entry.read();
  const names = entries.map((entry) => entry.own ?? entry.name);
  const lower = names.map((each) => each.toLowerCase());
  throw new InputError(
    `"${name}" has no prices. Did you mean "${names[lower.indexOf(closest(name.toLowerCase(), lower))]}"?`,
  );
}

export async function readBook(
  files: string[],
  models: string[],
  given: Options,
): Promise<{ source: Returns; positions: Positions }> {
  const file = given.positions as string;
  const ofProfit = models.find((model) => !parseDcc(model) && sizeSource(marginOf(model)));
  demand(
    !ofProfit,
    `A book's profit has no range or realized measure, so ${ofProfit} cannot model it. DCC-T:${ofProfit} uses each series' own.`,
  );
  const options = { ...given, ...checkedExtraOptions({ ...given, range: takes("range", models) }) };
  const positions = await readPositions(file, options);
  demand(
    positions.sizes.length <= MOST_POSITIONS,
    `${file}: it has ${positions.sizes.length} positions, and the limit is ${MOST_POSITIONS}.`,
  );
  const joined = await joinedColumns(options);
  const stems = stemsOf(files);
  const entries: Entry[] = [];
  for (const each of files) entries.push(...(await entriesOf(each, stems, options, joined)));
  const find = finderOf(entries);
  const held = new Map<Entry, string>();
  await blaming(file, async () => {
    for (const { name } of positions.sizes) {
      const entry = await entryOf(name, find, entries, options, joined);
      demand(!held.has(entry), `"${held.get(entry)}" and "${name}" are one series, named twice. Add the two together.`);
      held.set(entry, name);
    }
  });
  const series: Series[] = [];
  for (const [entry, name] of held) {
    const read = entry.read();
    series.push(await blaming(name, () => preparedFor(read, models, options.horizon)));
  }
  const source = await blaming(file, () => bookReturns(nameOfSource(file), positions, series, options));
  const idle = entries.filter((entry) => !held.has(entry)).map(({ name }) => name);
  const ofSeries = [...held.keys()].flatMap((entry, i) =>
    series[i].notes.map((note) => (note === REGRESSORS_HELD ? note : `${entry.file}: ${note}`)),
  );
  const notes = [
    ...new Set(ofSeries),
    ...(idle.length > 0 ? [`The book holds nothing of ${listed(idle)}.`] : []),
    ...source.notes,
  ];
  return { source: { ...source, notes }, positions };
}
