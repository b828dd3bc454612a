// The one fitter: from a criterion and its coordinates to an optimum, its gates and its covariance.
import {
  type Box,
  type Coordinates,
  type Evaluation,
  type Minimum,
  minimise,
  type Objective,
  pullBack,
  restricted,
} from "../numerics/optimise.ts";
import { sandwich } from "./covariance.ts";
import { checkGates, type GateLimits, type Verdict } from "./gates.ts";

/** A mean score as a function of a model's coefficients. The daily values are those of the last evaluation. */
export interface Criterion {
  evaluate(coefficients: number[]): Evaluation;
  /** The entries of ∂x′/∂x, row by row, on each day. */
  jacobians(): Float64Array[];
  /** Each day's gradient. */
  dailyScores(): Float64Array[];
}

export interface Problem {
  criterion: Criterion;
  /** The coefficients at a point, with their derivatives in its coordinates. */
  coefficientsAt(x: number[]): Coordinates;
  /** Takes the units out of the criterion. */
  scale?: number;
  box?: Box;
}

export interface Estimate extends Verdict {
  x: number[];
  coefficients: number[];
  /** The mean score. */
  score: number;
  /** The sandwich covariance of the coefficients. It must be asked for before the criterion is used again. */
  covariance(): number[][];
}

const valuesOf = (coordinates: Coordinates): number[] => coordinates.map(({ value }) => value);

/** The end point of each start, the lowest first. Unless a rough one will do, that is then taken on to full precision. */
export function minimiseFromEach(objective: Objective, starts: number[][], box?: Box, isRough = false): Minimum[] {
  const [best, ...others] = starts
    .map((start) => minimise(objective, start, true, box))
    .sort((a, b) => a.value - b.value || 0);
  return [best.converged && !isRough ? minimise(objective, best.x, false, box) : best, ...others];
}

export class Fitter {
  private readonly problem: Problem;
  private last?: { x: number[]; coordinates: Coordinates; at: Evaluation; pulled: Evaluation };

  constructor(problem: Problem) {
    this.problem = problem;
  }

  private moveTo(x: number[]): NonNullable<Fitter["last"]> {
    if (this.last?.x === x) return this.last;
    const coordinates = this.problem.coefficientsAt(x);
    const at = this.problem.criterion.evaluate(valuesOf(coordinates));
    this.last = { x, coordinates, at, pulled: pullBack(at, coordinates, this.problem.scale) };
    return this.last;
  }

  objective: Objective = (x) => this.moveTo(x).pulled;

  search = (starts: number[][], isRough = false): Minimum[] =>
    minimiseFromEach(this.objective, starts, this.problem.box, isRough);

  /** From a start close by. It stops at the last point that it evaluated, whose score is within 1e-11 of the least. */
  refine(start: number[]): Minimum[] {
    const end = minimise(this.objective, start, false, this.problem.box);
    return [{ ...end, x: end.evaluated }];
  }

  /** Puts the first of the end points through the gates. */
  examine(ends: Minimum[], limits: GateLimits, held: number[] = []): Estimate {
    const { criterion, box } = this.problem;
    const { x, coordinates, at, pulled } = this.moveTo(ends[0].x);
    const free = [...x.keys()].filter(
      (i) => !held.includes(i) && (!box || (x[i] > box.lower[i] && x[i] < box.upper[i])),
    );
    const directions = coordinates.map(({ gradient }) => free.map((i) => gradient[i]));
    return {
      ...checkGates(ends, restricted(pulled, free), criterion.jacobians(), limits),
      x,
      coefficients: valuesOf(coordinates),
      score: at.value,
      covariance: () => sandwich(at.hessian, criterion.dailyScores(), directions),
    };
  }
}
