// What the commands on a user's series share: reading it for their models.

import { demand, InputError } from "../lib/errors.ts";
import type { Estimates } from "../lib/estimation/fit.ts";
import { readSeries } from "../lib/quotes/read.ts";
import type { ExtraOptions, ReadOptions } from "../lib/quotes/series.ts";
import { nameOfSource } from "../lib/quotes/source.ts";
import { type Returns, returnsOf, takes } from "../lib/returns.ts";
import { UsageError } from "../pipeline/errors.ts";
import { tell, warn } from "./terminal.ts";

/** A model's options and the flags that feed them must come together. */
export function demandExtras(models: string[], options: ExtraOptions): void {
  const pairs = [
    ["measure", "--measure", options.measure],
    ["x", "--regressor", options.regressor],
  ] as const;
  for (const [option, flag, given] of pairs) {
    if (takes(option, models) && !given) throw new UsageError(`+${option} needs ${flag} NAME, to name its column.`);
    if (given && !takes(option, models))
      throw new UsageError(`${flag} is read only by a model with +${option}, such as --model T-L+all+${option}.`);
  }
  if (options.with && !options.measure && !options.regressor)
    throw new UsageError("--with joins the column that --measure or --regressor names, so pass one of those too.");
}

export const readReturns = async (file: string, options: ReadOptions & ExtraOptions): Promise<Returns> =>
  returnsOf(await readSeries(file, options), nameOfSource(file), options);

/** Says on stderr what the reader chose, and what it found suspect. */
export function announce<T extends Pick<Returns, "notes" | "warnings">>(source: T): T {
  for (const note of source.notes) tell(note);
  warn(source.warnings);
  return source;
}

/** Puts the file's name before an error in its data. */
export async function blaming<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** The flags without those that name columns, since the library takes the columns themselves under the same names. */
export function designIn<T extends ExtraOptions>({
  range: _,
  measure: __,
  ...design
}: T): Omit<T, "range" | "measure"> {
  return design;
}

/** The further files that a command reads, which it must not write over. */
export const namedFiles = (options: ExtraOptions & { positions?: string }): string[] =>
  [...(options.with ?? []), options.positions].filter((file) => typeof file === "string");

export function demandSavedExtras(
  { model, regressors = [] }: Estimates,
  { measure, regressor = [] }: ExtraOptions,
): void {
  const flags = [
    ...(takes("measure", [model]) && measure === undefined ? ["--measure NAME"] : []),
    ...regressors.filter(({ name }) => !regressor.includes(name)).map(({ name }) => `--regressor "${name}"`),
  ];
  demand(flags.length === 0, `its saved model is ${model}, which needs ${flags.join(" and ")}, as when it was fitted.`);
}
