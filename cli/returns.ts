// From a series as it was read to the returns that are modelled.
import { InputError } from "../lib/errors.ts";
import { percentReturns } from "../lib/estimation/sample.ts";
import { nameOfSource, readSeries } from "../lib/quotes/read.ts";
import type { ReadOptions, Series } from "../lib/quotes/series.ts";
import { tell, warn } from "./terminal.ts";

export interface Returns extends Omit<Series, "values" | "kind" | "column"> {
  name: string;
  returns: Float64Array;
  unit: string;
  measure: "log returns" | "returns" | "differences";
}

export function returnsOf(
  { kind, values, dates, column: _, ...rest }: Series,
  name: string,
  { differences }: ReadOptions,
): Returns {
  const measure = differences ? "differences" : "returns";
  if (kind === "returns") return { ...rest, name, returns: values, dates, measure, unit: "the file's units" };
  return {
    ...rest,
    name,
    returns: percentReturns(values),
    dates: dates?.subarray(1) ?? null,
    measure: "log returns",
    unit: "per cent",
  };
}

/** Says on stderr what the reader chose, and what it found suspect. */
export async function readReturns(file: string, options: ReadOptions): Promise<Returns> {
  const series = await readSeries(file, options);
  for (const note of series.notes) tell(note);
  warn(series.warnings);
  return returnsOf(series, nameOfSource(file), options);
}

/** Puts the file's name before an error in its data. */
export async function blaming<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}
