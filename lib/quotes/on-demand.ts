import type { ExtraOptions, ReadOptions, Series } from "./series.ts";

/**
 * Reads prices or returns from text, a workbook, Arrow or Parquet: from a path, "-" for standard input, or the bytes.
 * The reader is loaded at the first call, so that a bundle that reads no file does not carry it.
 * @example (await readSeries("prices.csv", { column: "Close" })).values
 */
export const readSeries = async (source: string | Uint8Array, options?: ReadOptions & ExtraOptions): Promise<Series> =>
  (await import("./read.ts")).readSeries(source, options);
