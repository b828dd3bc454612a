// A fitted model as plain data, and the way from that to a filter that can run.
import { demand, demandFinite, demandNumber, demandObject, quoted } from "../errors.ts";
import { tapeOf } from "../numerics/formula/tape.ts";
import { lruCache } from "../numerics/memoize.ts";
import type { Cell } from "../scoring/cell.ts";
import { cellOf, DEFAULT_TUNING, densityOf, type Tuning } from "../scoring/cells.ts";
import type { Filter } from "./forecast.ts";
import { formulasOf } from "./loops.ts";
import type { Named } from "./model.ts";
import { parseModel, type Specification } from "./models/index.ts";
import { cellConstants, fixedCell } from "./rule-formulas.ts";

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

function tapesOf(specification: Specification, cell: Cell) {
  const { coefficients, constants, y, first, state, logVariance, next } = formulasOf(
    specification.base.model(specification.options).recursion,
    fixedCell(cell),
  );
  const inputs = [...state, y, ...coefficients, ...constants];
  return {
    size: state.length,
    first: tapeOf(first, inputs),
    logVariance: tapeOf([logVariance], inputs),
    next: tapeOf(next, inputs),
  };
}

const tapes = /* @__PURE__ */ lruCache<ReturnType<typeof tapesOf>>(64);

export interface ModelFilter extends Filter {
  first: number[];
  /** The parameters' own state. */
  state: number[];
  mean: number;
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
  const coefficients = model.toCoefficients?.(estimates) ?? estimates;
  const { size, ...run } = tapes(specification.base.name + model.recursion.key, () => tapesOf(specification, cell));
  const inputs = Float64Array.of(
    ...new Array(size + 1).fill(0),
    ...model.recursion.coefficients.map((name) => coefficients[name]),
    firstVariance,
    ...cellConstants(cell),
  );
  const load = (states: Float64Array, at: number): Float64Array => {
    for (let k = 0; k < size; k++) inputs[k] = states[at + k];
    return inputs;
  };
  const first = [...run.first(inputs)];
  const { state = first } = parameters;
  demandFinite(state, "The model's state");
  demand(state.length === size, `The state of ${specification.name} has ${size} entries, not ${state.length}.`);
  return {
    density: cell.density,
    size,
    first,
    state: Array.from(state),
    mean,
    logVariance: (states, at) => run.logVariance(load(states, at))[0],
    advance(states, at, y) {
      load(states, at)[size] = y;
      const next = Number.isFinite(inputs[0] + inputs[size - 1] + y) ? run.next(inputs, cell) : undefined;
      for (let k = 0; k < size; k++) states[at + k] = next ? next[k] : Number.NaN;
    },
  };
}

/** The log variance of each day and of the day after the last, from a state, and the state at the end. */
export function runFilter(
  filter: ModelFilter,
  returns: ArrayLike<number>,
  from: number[],
): { path: Float64Array; state: number[] } {
  const state = Float64Array.from(from);
  const path = new Float64Array(returns.length + 1);
  for (let t = 0; t <= returns.length; t++) {
    path[t] = filter.logVariance(state, 0);
    if (t < returns.length) filter.advance(state, 0, returns[t] - filter.mean);
  }
  return { path, state: [...state] };
}
