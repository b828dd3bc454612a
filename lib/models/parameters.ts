// A fitted model as plain data, and the way from that to a filter that can run.

import { demand, demandFinite, demandNumber, demandObject, quoted } from "../errors.ts";
import { less, type Numbers } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";
import { cellOf, DEFAULT_TUNING, densityOf, type Tuning } from "../scoring/cells.ts";
import { buildFilter, type Filter, runFilter } from "./filter.ts";
import type { Named } from "./model.ts";
import { parseModel, type Specification } from "./names.ts";

/** All that is needed to run a model. A fit is one, and so is `{ model, estimates }` written by hand. */
export interface ModelParameters {
  model: string;
  estimates: Record<string, number>;
  /** The constants that were not estimated. */
  tuning?: Tuning;
  /** It is taken out of each return, and put back into the forecasts. Default 0. */
  mean?: number;
  /** The first day's, for the GARCH family. Default 1. */
  firstVariance?: number;
  /** The state for the day after the last return seen. By default, the first day's. */
  state?: number[];
}

export function cellFor({ base }: Specification, shape: Named<number>, tuning: Tuning = {}): Cell {
  demandObject(tuning, "The tuning");
  const { nu = DEFAULT_TUNING.nu, beta = DEFAULT_TUNING.beta, bandwidth } = tuning;
  return cellOf(densityOf(base.density, shape.nu ?? nu, shape.skew), base.rule, { beta, bandwidth });
}

export const estimateNames = ({ base, options }: Specification): string[] => [
  ...base.model(options).estimates,
  ...options.filter((option) => option === "nu" || option === "skew"),
];

export interface ModelFilter extends Filter {
  /** The parameters' own state. */
  state: number[];
  mean: number;
  /** Filters returns that still have their mean, by default from the parameters' own state. */
  run(returns: Numbers, from?: number[]): ReturnType<typeof runFilter>;
}

export function filterOf(parameters: ModelParameters): ModelFilter {
  demandObject(parameters, "The model");
  const specification = parseModel(parameters.model);
  const { tuning, mean = 0, firstVariance = 1 } = parameters;
  demandObject(parameters.estimates, "The estimates");
  const names = estimateNames(specification);
  const stray = Object.keys(parameters.estimates).find((name) => !names.includes(name));
  demand(
    stray === undefined,
    `${specification.name} has no estimate ${quoted(stray)}, only ${names.join(", ") || "constants"}. Name the model with the option that estimates it, or leave it out.`,
  );
  const estimates = Object.fromEntries(names.map((name) => [name, parameters.estimates[name]]));
  for (const [name, value] of Object.entries({ ...estimates, mean, firstVariance }))
    demandNumber(value, `The model's ${name}`);
  const cell = cellFor(specification, estimates, tuning);
  const model = specification.base.model(specification.options);
  const filter = buildFilter(model.recursion, cell, model.toCoefficients?.(estimates) ?? estimates, firstVariance);
  const { state: given = filter.first } = parameters;
  const size = filter.first.length;
  demandFinite(given, "The model's state");
  demand(given.length === size, `The state of ${specification.name} has ${size} entries, not ${given.length}.`);
  const state = Array.from(given);
  return {
    ...filter,
    state,
    mean,
    run: (returns, from = state) => runFilter(filter, { y: less(returns, mean) }, from),
  };
}
