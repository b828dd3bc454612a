import { type CompareOptions, compareFilters } from "../lib/compare/compare.ts";
import { InputError } from "../lib/errors.ts";
import { DEFAULT_LEVELS } from "../lib/filter/forecast.ts";
import { percentReturns } from "../lib/filter/sample.ts";
import { readSeries } from "../lib/quotes/read.ts";
import type { ReadOptions } from "../lib/quotes/series.ts";
import type { CellName } from "../lib/scoring/names.ts";
import { describeComparison } from "./fit-text.ts";
import { print, printJson, tell, warn } from "./terminal.ts";

interface FitOptions extends ReadOptions, Pick<CompareOptions, "train" | "nu" | "beta" | "horizon" | "seed"> {
  cell?: CellName[];
  out?: string;
  json?: boolean;
}

export default async function fit(file: string, options: FitOptions): Promise<number> {
  const name = file === "-" ? "standard input" : file;
  const series = await readSeries(file, options);
  for (const note of series.notes) tell(note);
  warn(series.warnings);
  const isPrices = series.kind === "prices";
  const returns = isPrices ? percentReturns(series.values) : series.values;
  const dates = series.dates?.subarray(isPrices ? 1 : 0) ?? null;
  const unit = isPrices ? "per cent" : "the file's units";

  let comparison: ReturnType<typeof compareFilters>;
  try {
    comparison = compareFilters(returns, { ...options, cells: options.cell, levels: DEFAULT_LEVELS });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
  const { paths: _, ...results } = comparison;
  warn(results.warnings);
  const { dropped, notes, period } = series;
  const warnings = [...series.warnings, ...results.warnings];
  if (options.json) printJson({ ...results, unit, period: period.name, dropped, notes, warnings });
  else print(describeComparison(comparison, { name, unit, dates, period }));
  if (options.out !== undefined) {
    const { writePaths } = await import("./fit-files.ts");
    tell(
      `Wrote ${(await writePaths(options.out, comparison, { returns, dates, unit, nu: options.nu, source: file })).join(", ")}.`,
    );
  }
  return 0;
}
