// What a model is. Each is one file in this folder, and one line in names.ts.
import { exp, type Formula, minus, sum, type Term } from "../autodiff/formula.ts";
import type { RuleFormulas } from "./rule-formulas.ts";

export type Named<T = Formula> = Record<string, T>;

/** What a step reads: the demeaned return `y`, and whatever else its recursion lists among its inputs. */
export type Day<T = Formula> = { y: T } & Named<T>;
export type Days = Day<Float64Array>;

export interface Recursion {
  /** Tells it from every other. Its derivatives are compiled once. */
  key: string;
  coefficients: string[];
  /** What it reads of a day beside the return. */
  inputs?: string[];
  /** Whether the size of a return reaches it through the rule's driver alone. */
  isScoreDriven?: boolean;
  first(coefficients: Named, firstVariance: Formula): Term[];
  logVariance(state: Formula[], coefficients: Named): Formula;
  /** One step. */
  next(state: Formula[], day: Day, coefficients: Named, rule: RuleFormulas): Formula[];
}

/** One of the optimiser's variables. A step of 1 in it should be a large one. */
export interface Coordinate {
  /** The coordinate's value wherever a starting point does not give one. */
  start: number;
  min?: number;
  max?: number;
  /** The estimate that is reported as on a bound when this is. By default, the one of the same name. */
  bounds?: string;
  boundsAtMax?: string;
  /** A coordinate that has no effect while this one is at its minimum, and that is then held and reported too. */
  unidentifiedAtMin?: string;
  /** The standard deviation of a Gaussian prior, which is centred on `start`. */
  priorSpread?: number;
  /** A fixed coordinate stays at its start. */
  fixed?: boolean;
}

/** A point in the coordinates. */
export type Point = Named<number>;

/** What a model may know of the training returns, so that its coordinates mean the same in any units. */
export const SAMPLE_CONSTANTS = ["firstVariance", "typicalLogVariance", "driverSlope"] as const;
export type SampleConstants<T = Formula> = Record<(typeof SAMPLE_CONSTANTS)[number], T>;

export interface Range {
  name: string;
  value: number;
  min?: number;
  max?: number;
}

export interface Model {
  recursion: Recursion;
  coordinates: Named<Coordinate>;
  coefficientsAt(x: Named, sample: SampleConstants): Named<Term>;
  /** The names of the estimates, and the way between them and the coefficients if those differ. */
  estimates: string[];
  toEstimates?(coefficients: Named<number>): Named<number>;
  toCoefficients?(estimates: Named<number>): Named<number>;
  /** The ranges that a fit's estimates lie in, and those of their sums. */
  ranges?(estimates: Named<number>): Range[];
  /**
   * Where to start, beside the optimum of each model that it nests. `simpler` is the best of those with fewer states,
   * and `isAlone` says that no other was fitted.
   */
  starts(known: { sample: SampleConstants<number>; simpler?: Point; isAlone?: boolean }): Point[];
  /** An optimum of a model that it nests, in its own coordinates, if those differ. */
  embed?(nested: Point): Point;
  /** The model's first variance, if that is not the mean of y². */
  firstVariance?(returns: Float64Array): number;
}

/** Persistence comes close to 1, where small steps matter, so its coordinate is about −log(1 − φ). It does reach 1. */
const NEAR_ONE = 9;
export const persistenceAt = (x: Formula): Formula => sum(1, minus(Math.exp(-NEAR_ONE), exp(minus(0, x))));
export const persistenceCoordinate = (phi: number): number =>
  phi === 1 ? NEAR_ONE : -Math.log(1 - phi + Math.exp(-NEAR_ONE));
