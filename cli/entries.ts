// The series in a command's files, each with its name.

import { parse } from "node:path";
import type { Joined } from "../lib/quotes/joined.ts";
import { listSeries } from "../lib/quotes/read.ts";
import type { ExtraOptions, ReadOptions, Series } from "../lib/quotes/series.ts";
import { nameOfSource } from "../lib/quotes/source.ts";

export interface Entry {
  name: string;
  file: string;
  /** Its column or symbol, if its file has several. */
  own?: string;
  read(): Series;
}

/** Each file's name without its folder and ending, unless that would not tell it from another. */
export function stemsOf(files: string[]): Map<string, string> {
  const stemOf = (file: string): string => parse(nameOfSource(file).replace(/(?<=\.\w+)\.(gz|zip)$/i, "")).name;
  const counts = new Map<string, number>();
  for (const stem of files.map(stemOf)) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  return new Map(files.map((file) => [file, counts.get(stemOf(file)) === 1 ? stemOf(file) : nameOfSource(file)]));
}

/** A series goes by its file's name, by its column's, or by both. A file that cannot be read is one entry, which fails. */
export async function entriesOf(
  file: string,
  stems: Map<string, string>,
  options: ReadOptions & ExtraOptions,
  joined: Joined,
): Promise<Entry[]> {
  const stem = stems.get(file) as string;
  try {
    const listed = await listSeries(file, options, joined);
    return listed.map(({ name, read }) => ({
      file,
      read,
      own: name,
      name: name === undefined ? stem : stems.size > 1 ? `${stem}: ${name}` : name,
    }));
  } catch (error) {
    const read = (): never => {
      throw error;
    };
    return [{ name: stem, file, read }];
  }
}
