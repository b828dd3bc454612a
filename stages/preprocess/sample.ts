// How the later stages read quotes and prepared returns.
import { percentReturns } from "../../lib/estimation/sample.ts";
import { type ArrowTable, fromArrow } from "../../pipeline/arrow.ts";
import { Findings } from "../findings.ts";

/** Prices become per-cent returns. A file of returns keeps its own units. */
export const returnsOfQuotes = (quotes: ArrowTable): { dates: Float64Array; returns: Float64Array } =>
  quotes.has("close")
    ? { dates: quotes.numbers("date").subarray(1), returns: percentReturns(quotes.numbers("close")) }
    : { dates: quotes.numbers("date"), returns: quotes.numbers("return") };

export interface Sample {
  table: ArrowTable;
  /** Demeaned by the training mean. */
  returns: Float64Array;
  /** How many of them train. */
  train: number;
}

export function readSample(bytes: Uint8Array): Sample {
  const table = fromArrow(bytes);
  return { table, returns: table.numbers("return"), train: table.numbers("train").indexOf(0) };
}

export const readBandwidth = (summary: Uint8Array): number => new Findings().read(summary).at("bandwidth");
