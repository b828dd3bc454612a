// The paper's benchmarks: GARCH(1,1) in its own coordinates and under its own bounds, and EWMA.

import {
  demand,
  demandAbove,
  demandCount,
  demandFinite,
  demandNumber,
  demandObject,
  demandProbability,
} from "../errors.ts";
import { type Coordinates, type Evaluation, symmetric3 } from "../numerics/optimise.ts";
import { type Numbers, variance } from "../numerics/statistics.ts";
import { gaussian } from "../scoring/densities/gaussian.ts";
import { type Density, demandDensity } from "../scoring/density.ts";
import { logScore } from "../scoring/rules/log.ts";
import { compiledCriterion } from "./compiled-criterion.ts";
import { Fitter } from "./estimate.ts";
import { brief, DEFAULT_GATES, type GateFailure } from "./gates.ts";
import { RISK_METRICS } from "./models/ewma.ts";
import { GARCH } from "./models/garch.ts";
import { fixedCell } from "./rule-formulas.ts";
import { demandFittable } from "./sample.ts";

/** v′ = ω + a·y² + b·v, from the first variance. EWMA is the case ω = 0, a + b = 1. */
export interface Garch {
  omega: number;
  a: number;
  b: number;
  firstVariance: number;
}

export interface GarchFit extends Garch {
  /** The mean negative log likelihood. */
  score: number;
  /** Whether the optimum lies on the bound for a + b. It is kept there. */
  onBound: boolean;
  accepted: boolean;
  failures: GateFailure[];
}

export interface GarchLimits {
  maxPersistence: number;
  maxA: number;
  maxB: number;
  maxGradient?: number;
}

export function demandGarch(garch: Garch): void {
  demandObject(garch, "The GARCH model");
  for (const name of ["omega", "a", "b"] as const) demandNumber(garch[name], `The coefficient ${name}`);
}

/** The log variance forecast for each day, and for the day after the last. */
export function garchPath(returns: Numbers, garch: Garch): Float64Array {
  demandFinite(returns, "Returns");
  demandGarch(garch);
  const { omega, a, b, firstVariance } = garch;
  demandNumber(firstVariance, "The first variance");
  const path = new Float64Array(returns.length + 1);
  for (let t = 0, v = firstVariance; t <= returns.length; t++) {
    path[t] = Math.log(v);
    if (t < returns.length) v = omega + a * returns[t] * returns[t] + b * v;
  }
  return path;
}

/** RiskMetrics, started at the variance of the first returns. */
export function ewma(returns: Numbers, options: { decay?: number; warmUp?: number } = {}): Garch {
  demandFinite(returns, "Returns");
  demandObject(options, "The options");
  const { decay = RISK_METRICS.decay, warmUp = RISK_METRICS.warmUp } = options;
  demandProbability(decay, "The decay");
  if (warmUp !== Infinity) demandCount(warmUp, "The warm-up");
  demand(returns.length > 0, "EWMA needs some returns to start from.");
  const opening = Array.from({ length: Math.min(warmUp, returns.length) }, (_, t) => returns[t]);
  demandNumber(variance(opening), "The variance of the first returns");
  return { omega: 0, a: 1 - decay, b: decay, firstVariance: variance(opening) };
}

/** ω = e^x, a + b = cap·sin²p and a/(a + b) = sin²q. The sines make each bound an ordinary stationary point. */
function garchCoordinates([x, p, q]: number[], cap: number): Coordinates {
  const sineSquared = (angle: number): number[] => [
    (1 - Math.cos(2 * angle)) / 2,
    Math.sin(2 * angle),
    2 * Math.cos(2 * angle),
  ];
  const [p0, p1, p2] = sineSquared(p).map((value) => cap * value);
  const part = ([q0, q1, q2]: number[]): Evaluation => ({
    value: p0 * q0,
    gradient: [0, p1 * q0, p0 * q1],
    hessian: symmetric3(0, 0, 0, p2 * q0, p1 * q1, p0 * q2),
  });
  const omega = Math.exp(x);
  return [
    { value: omega, gradient: [omega, 0, 0], hessian: symmetric3(omega, 0, 0, 0, 0, 0) },
    part(sineSquared(q)),
    part(sineSquared(q + Math.PI / 2)),
  ];
}

/** GARCH(1,1) by maximum likelihood from two starts, for returns with mean zero. It starts at their variance. */
export function fitGarch(returns: Numbers, density: Density = gaussian, bounds: Partial<GarchLimits> = {}): GarchFit {
  demandFittable(returns);
  demandDensity(density);
  demandObject(bounds, "The bounds");
  const { maxPersistence = 0.999, maxA = Infinity, maxB = Infinity, maxGradient = DEFAULT_GATES.maxGradient } = bounds;
  demandAbove(maxPersistence, 0, "The bound on a + b");
  demand(maxPersistence <= 1, "The bound on a + b must be at most 1.");
  for (const limit of [maxA, maxB, maxGradient])
    demand(typeof limit === "number" && limit >= 0, "A limit must be a number from 0 up.");
  const firstVariance = variance(returns);
  const startAt = (persistence: number, share: number): number[] => [
    Math.log(firstVariance * (1 - persistence * maxPersistence)),
    Math.asin(Math.sqrt(persistence)),
    Math.asin(Math.sqrt(share)),
  ];
  const cell = logScore(density);
  const fitter = new Fitter({
    criterion: compiledCriterion(GARCH, fixedCell(cell), cell, returns, firstVariance),
    coefficientsAt: (x) => garchCoordinates(x, maxPersistence),
  });
  const ends = fitter.search([startAt(0.98, 0.08), startAt(0.93, 0.12)]);
  const { coefficients, score, ...verdict } = fitter.examine(ends, { ...DEFAULT_GATES, maxGradient });
  const [omega, a, b] = coefficients;
  const model = { omega, a, b, firstVariance };
  // The paper asks of its benchmark only that the optimiser converges, within the bounds.
  const hasConverged = !verdict.failures.some(({ gate }) => gate === "optimiser" || gate === "finite");
  const failures: GateFailure[] = hasConverged ? [] : [{ gate: "optimiser", reason: "the optimiser did not converge" }];
  if (model.a >= maxA) failures.push({ gate: "bounds", reason: `a is ${brief(model.a)}, not below ${maxA}` });
  if (model.b >= maxB) failures.push({ gate: "bounds", reason: `b is ${brief(model.b)}, not below ${maxB}` });
  const onBound = maxPersistence - model.a - model.b < 1e-8;
  return { ...model, score, onBound, accepted: failures.length === 0, failures };
}
