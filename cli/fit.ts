import { type CompareOptions, compareAndKeep } from "../lib/compare/compare.ts";
import { DEFAULT_LEVELS } from "../lib/filter/forecast.ts";
import { distinctModels } from "../lib/filter/models/index.ts";
import type { ReadOptions } from "../lib/quotes/series.ts";
import type { CellName } from "../lib/scoring/names.ts";
import { describeComparison } from "./fit-text.ts";
import { blaming, readReturns } from "./returns.ts";
import { printBlocks, printJson, tell, warn } from "./terminal.ts";

interface FitOptions extends ReadOptions, Pick<CompareOptions, "train" | "nu" | "beta" | "mean" | "horizon" | "seed"> {
  cell?: CellName[];
  model?: string[];
  out?: string;
  json?: boolean;
}

export default async function fit(file: string, options: FitOptions): Promise<number> {
  const models = distinctModels(options.model ?? []);
  const source = await readReturns(file, options);
  const { comparison, usable } = await blaming(source.name, () =>
    compareAndKeep(source.returns, { ...options, cells: options.cell, models, levels: DEFAULT_LEVELS }),
  );
  warn(comparison.warnings);
  const { paths: _, ...results } = comparison;
  const { unit, dropped, notes, period } = source;
  const warnings = [...source.warnings, ...results.warnings];
  const blocks = describeComparison(comparison, source);
  if (options.json) printJson({ ...results, unit, period: period.name, dropped, notes, warnings });
  else printBlocks(blocks);
  if (options.out !== undefined) {
    const { writeFit } = await import("./fit-files.ts");
    tell(
      `Wrote ${(await writeFit(options.out, file, { ...source, warnings }, comparison, usable, blocks)).join(", ")}.`,
    );
  }
  return 0;
}
