// A model with known coefficients, ready to run.

import { asFormula, variable, variables } from "../autodiff/formula.ts";
import { tapeOf } from "../autodiff/tape.ts";
import { lruCache } from "../numerics/memoize.ts";
import type { Numbers } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";
import type { Density } from "../scoring/density.ts";
import type { Day, Named, Recursion } from "./model.ts";
import { CELL_CONSTANTS, cellConstants, fixedCell, type RuleFormulas } from "./rule-formulas.ts";

/** A recursion's formulas, in its variables. `day` begins with y. */
export function formulasOf(recursion: Recursion, rule: RuleFormulas) {
  const named = variables([...recursion.coefficients, ...rule.shape]);
  const day = variables(["y", ...(recursion.inputs ?? [])]) as Day;
  const first = recursion.first(named, variable("firstVariance")).map(asFormula);
  const state = first.map((_, k) => variable(`state ${k}`));
  return {
    coefficients: Object.values(named),
    constants: ["firstVariance", ...CELL_CONSTANTS].map(variable),
    day: Object.values(day),
    first,
    state,
    logVariance: recursion.logVariance(state, named),
    next: recursion.next(state, day, named, rule),
  };
}

/** Any model as the forecaster sees it. A state is as many numbers as `first`, which lie in an array from `at` on. */
export interface Filter {
  density: Density;
  first: number[];
  logVariance(states: Float64Array, at: number): number;
  /** `inputs` are the rest of the day, in the recursion's order. */
  advance(states: Float64Array, at: number, y: number, inputs?: ArrayLike<number>): void;
}

function tapesOf(recursion: Recursion, rule: RuleFormulas) {
  const { coefficients, constants, day, first, state, logVariance, next } = formulasOf(recursion, rule);
  const inputs = [...state, ...day, ...coefficients, ...constants];
  const [firstOf, logVarianceOf, nextOf] = [first, [logVariance], next].map((outputs) => tapeOf(outputs, inputs));
  return { size: state.length, daySize: day.length, firstOf, logVarianceOf, nextOf };
}

const tapes = /* @__PURE__ */ lruCache<ReturnType<typeof tapesOf>>(64);

export function buildFilter(recursion: Recursion, cell: Cell, coefficients: object, firstVariance = 1): Filter {
  const rule = fixedCell(cell);
  const { size, daySize, firstOf, logVarianceOf, nextOf } = tapes(recursion.key + rule.key, () =>
    tapesOf(recursion, rule),
  );
  const known = recursion.coefficients.map((name) => (coefficients as Named<number>)[name]);
  const values = Float64Array.of(...new Array(size + daySize).fill(0), ...known, firstVariance, ...cellConstants(cell));
  const load = (states: Float64Array, at: number): Float64Array => {
    for (let k = 0; k < size; k++) values[k] = states[at + k];
    return values;
  };
  return {
    density: cell.density,
    first: [...firstOf(values)],
    logVariance: (states, at) => logVarianceOf(load(states, at))[0],
    advance(states, at, y, inputs) {
      load(states, at)[size] = y;
      for (let k = 1; k < daySize; k++) values[size + k] = inputs?.[k - 1] ?? Number.NaN;
      const next = Number.isFinite(values[0] + values[size - 1] + y) ? nextOf(values, cell) : undefined;
      for (let k = 0; k < size; k++) states[at + k] = next ? next[k] : Number.NaN;
    },
  };
}

/** The log variance of each day and of the day after the last, and the state at the end. */
export function runFilter(
  filter: Filter,
  { y, ...others }: Day<Numbers>,
  from = filter.first,
): { path: Float64Array; state: number[] } {
  const state = Float64Array.from(from);
  const path = new Float64Array(y.length + 1);
  const columns = Object.values(others);
  const inputs = new Float64Array(columns.length);
  for (let t = 0; t < y.length; t++) {
    path[t] = filter.logVariance(state, 0);
    for (let k = 0; k < columns.length; k++) inputs[k] = columns[k][t];
    filter.advance(state, 0, y[t], inputs);
  }
  path[y.length] = filter.logVariance(state, 0);
  return { path, state: [...state] };
}
