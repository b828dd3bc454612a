// The one fitter: from a model and a sample to an objective, and from its minimum to an optimum with gates and a covariance.

import { asFormula, variables } from "../autodiff/formula.ts";
import { withDerivatives } from "../autodiff/tape.ts";
import {
  type Coordinate,
  type Days,
  type Model,
  type Named,
  type Point,
  SAMPLE_CONSTANTS,
  type SampleConstants,
} from "../models/model.ts";
import { fixedCell, type RuleFormulas } from "../models/rule-formulas.ts";
import { lruCache } from "../numerics/memoize.ts";
import {
  type Coordinates,
  type Effort,
  type Evaluation,
  type Minimum,
  minimise,
  minimiseFromEach,
  type Objective,
  pullBack,
  restricted,
} from "../numerics/optimise.ts";
import { rootMeanSquare } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";
import { posteriorCovariance, sandwich } from "./covariance.ts";
import { type Criterion, compiledCriterion } from "./criterion.ts";
import { checkGates, type GateLimits, type Verdict } from "./gates.ts";
import { typicalResponse } from "./sample.ts";

/** The training days under one cell. */
export interface Sample {
  days: Days;
  cell: Cell;
  /** The cell as formulas. They may have coefficients of their own, such as ν. */
  rule: RuleFormulas;
  /** The criterion is measured in multiples of this return, so that the gates are the same in any units. */
  unit: number;
  constants: SampleConstants<number>;
}

export function sampleUnder(cell: Cell, days: Days, rule = fixedCell(cell)): Sample {
  const unit = rootMeanSquare(days.y);
  return { days, cell, rule, unit, constants: { firstVariance: unit ** 2, ...typicalResponse(days.y, cell) } };
}

export interface Optimum extends Verdict {
  point: Point;
  /** In the order of the covariance, which leaves out a shape that is held. */
  coefficients: Named<number>;
  /** The HAC sandwich, or under a prior the posterior covariance, if it was asked for and exists. */
  covariance?: number[][];
  /** The mean score. */
  score: number;
  /** The estimates that lie on a bound. */
  onBound: string[];
  firstVariance: number;
  /** For the day after the last. */
  state: number[];
}

const transforms = /* @__PURE__ */ lruCache<ReturnType<typeof withDerivatives>>(256);

/** The named coefficients at a point of the free coordinates, with their derivatives in those. */
function transformOf(model: Model, names: string[], free: string[], constants: SampleConstants<number>) {
  const fixed = Object.keys(model.coordinates).filter((name) => !free.includes(name));
  const [x, sample] = [variables([...free, ...fixed], "x "), variables(SAMPLE_CONSTANTS)];
  const coefficients = model.coefficientsAt(x, sample);
  const outputs = names.map((name) => asFormula(coefficients[name]));
  const transform = transforms(`${outputs.map(({ id }) => id)} ${free} / ${fixed}`, () =>
    withDerivatives(
      outputs,
      free.map((name) => x[name]),
      [...fixed.map((name) => x[name]), ...Object.values(sample)],
    ),
  );
  const given = [
    ...fixed.map((name) => model.coordinates[name].start),
    ...SAMPLE_CONSTANTS.map((name) => constants[name]),
  ];
  return (point: number[]): Coordinates => transform([...point, ...given]);
}

/** Adds ½·Σ((x − start)/spread)² over the coordinates that have a prior, shared among the days as the mean score is. */
function addPenalty(at: Evaluation, x: number[], free: Coordinate[], days: number): void {
  for (const [i, { start, priorSpread }] of free.entries()) {
    if (priorSpread === undefined) continue;
    const precision = 1 / (days * priorSpread ** 2);
    at.value += (precision * (x[i] - start) ** 2) / 2;
    at.gradient[i] += precision * (x[i] - start);
    at.hessian[i][i] += precision;
  }
}

/** Builds the objective. It uses shared WebAssembly memory, so the next call invalidates it. */
export function buildObjective(model: Model, sample: Sample, gates: GateLimits, fastPath?: Criterion) {
  const { days, cell, rule, unit } = sample;
  const { coordinates, recursion } = model;
  const constants = {
    ...sample.constants,
    firstVariance: model.firstVariance?.(days.y) ?? sample.constants.firstVariance,
  };
  const names = [...recursion.coefficients, ...rule.shape];
  // The derivatives in the shape cost more than all the others, so they are left out where it is held.
  const varied = rule.shape.every((name) => coordinates[name].fixed) ? recursion.coefficients.length : names.length;
  const criterion = fastPath ?? compiledCriterion(recursion, rule, cell, days, constants.firstVariance, varied);
  const free = Object.keys(coordinates).filter((name) => !coordinates[name].fixed);
  const freeCoordinates = free.map((name) => coordinates[name]);
  const hasPrior = freeCoordinates.some(({ priorSpread }) => priorSpread !== undefined);
  const coefficientsAt = transformOf(model, names, free, constants);
  const box = {
    lower: free.map((name) => coordinates[name].min ?? -Infinity),
    upper: free.map((name) => coordinates[name].max ?? Infinity),
  };
  const vectorOf = (point: Point): number[] =>
    free.map((name, i) => Math.min(box.upper[i], Math.max(box.lower[i], point[name] ?? coordinates[name].start)));
  const pointOf = (x: number[]): Point => Object.fromEntries(free.map((name, i) => [name, x[i]]));

  let last: { x: number[]; coefficients: Coordinates; inner: Evaluation; outer: Evaluation } | undefined;
  function moveTo(x: number[]): NonNullable<typeof last> {
    if (last?.x === x) return last;
    const coefficients = coefficientsAt(x);
    const inner = criterion.evaluate(coefficients.map(({ value }) => value));
    last = {
      x,
      coefficients,
      inner,
      outer: pullBack(inner, coefficients.slice(0, varied), (unit ** 2) ** -cell.degree),
    };
    if (hasPrior) addPenalty(last.outer, x, freeCoordinates, days.y.length);
    return last;
  }
  const objective: Objective = (x) => moveTo(x).outer;

  /** Puts the first of the end points through the gates. */
  function examine(ends: Minimum[], { standardErrors = false } = {}): Optimum {
    const { x, coefficients, inner, outer } = moveTo(ends[0].x);
    const unidentified = free.flatMap(
      (name, i) => (x[i] === box.lower[i] && coordinates[name].unidentifiedAtMin) || [],
    );
    const inside = [...x.keys()].filter(
      (i) => !unidentified.includes(free[i]) && x[i] > box.lower[i] && x[i] < box.upper[i],
    );
    const onBound = free.flatMap((name, i) => {
      const { bounds = name, boundsAtMax = bounds } = coordinates[name];
      if (unidentified.includes(name) || x[i] === box.lower[i]) return [bounds];
      return x[i] === box.upper[i] ? [boundsAtMax] : [];
    });
    const verdict = checkGates(ends, restricted(outer, inside), criterion.jacobians(), gates);
    const hasCovariance = standardErrors && verdict.failures.every(({ gate }) => gate === "multistart");
    const directions = coefficients.slice(0, varied).map(({ gradient }) => inside.map((i) => gradient[i]));
    const covariance = (): number[][] =>
      hasPrior
        ? posteriorCovariance(restricted(outer, inside).hessian, directions, days.y.length)
        : sandwich(inner.hessian, criterion.dailyScores(), directions);
    return {
      ...verdict,
      point: pointOf(x),
      coefficients: Object.fromEntries(names.map((name, i) => [name, coefficients[i].value])),
      covariance: hasCovariance ? covariance() : undefined,
      score: inner.value,
      onBound: [...new Set(onBound)],
      firstVariance: constants.firstVariance,
      state: criterion.lastState?.() ?? [],
    };
  }

  return {
    ownStarts: (simpler?: Point, isAlone?: boolean): Point[] => model.starts({ sample: constants, simpler, isAlone }),
    search: (starts: Point[], effort?: Effort): Minimum[] =>
      minimiseFromEach(objective, starts.map(vectorOf), box, effort),
    /** From a start close by. It stops at the last point that it evaluated, whose score is within 1e-11 of the least. */
    refine(start: Point): Minimum[] {
      const end = minimise(objective, vectorOf(start), false, box);
      return [{ ...end, x: end.evaluated }];
    },
    pointOf,
    examine,
  };
}
