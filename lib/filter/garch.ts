import { demandFinite } from "../errors.ts";
import { type Coordinates, type Evaluation, pullBack, symmetric3 } from "../numerics/optimise.ts";
import { type Numbers, variance } from "../numerics/statistics.ts";
import { gaussian } from "../scoring/densities/gaussian.ts";
import type { Density } from "../scoring/density.ts";
import { averaged } from "./criterion.ts";
import { brief, DEFAULT_GATES, type GateFailure, minimiseFromEach } from "./gates.ts";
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
}

export const DEFAULT_GARCH_LIMITS: GarchLimits = { maxPersistence: 0.999, maxA: 0.3, maxB: 0.98 };
export const DEFAULT_EWMA = { decay: 0.94, warmUp: 50 };

/** The log variance forecast for each day, and for the day after the last. */
export function garchPath(returns: Numbers, { omega, a, b, firstVariance }: Garch): Float64Array {
  demandFinite(returns, "Returns");
  const path = new Float64Array(returns.length + 1);
  for (let t = 0, v = firstVariance; t <= returns.length; t++) {
    path[t] = Math.log(v);
    if (t < returns.length) v = omega + a * returns[t] * returns[t] + b * v;
  }
  return path;
}

/** RiskMetrics, started at the variance of the first returns. */
export function ewma(returns: Numbers, { decay, warmUp } = DEFAULT_EWMA): Garch {
  const opening = Array.from({ length: Math.min(warmUp, returns.length) }, (_, t) => returns[t]);
  return { omega: 0, a: 1 - decay, b: decay, firstVariance: variance(opening) };
}

/** The mean log score, with its exact gradient and Hessian in (ω, a, b). Only b enters the variance non-linearly. */
export function garchCriterion(returns: Numbers, density: Density, { omega, a, b, firstVariance }: Garch): Evaluation {
  let [v, d1, d2, d3, dd13, dd23, dd33] = [firstVariance, 0, 0, 0, 0, 0, 0];
  let [total, g1, g2, g3, h11, h12, h13, h22, h23, h33] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let t = 0; t < returns.length; t++) {
    const y = returns[t];
    const z = y / Math.sqrt(v);
    const { driver, slope } = density.logUpdate(z);
    const first = -driver / (2 * v);
    const second = (driver - slope) / (2 * v * v);
    total += Math.log(v) / 2 - density.logPdf(z);
    g1 += first * d1;
    g2 += first * d2;
    g3 += first * d3;
    h11 += second * d1 * d1;
    h12 += second * d1 * d2;
    h13 += second * d1 * d3 + first * dd13;
    h22 += second * d2 * d2;
    h23 += second * d2 * d3 + first * dd23;
    h33 += second * d3 * d3 + first * dd33;
    dd13 = b * dd13 + d1;
    dd23 = b * dd23 + d2;
    dd33 = b * dd33 + 2 * d3;
    d1 = b * d1 + 1;
    d2 = b * d2 + y * y;
    d3 = b * d3 + v;
    v = omega + a * y * y + b * v;
  }
  return averaged([total, g1, g2, g3, h11, h12, h13, h22, h23, h33], returns.length);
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
  const { maxPersistence, maxA, maxB } = { ...DEFAULT_GARCH_LIMITS, ...bounds };
  const firstVariance = variance(returns);
  const modelAt = ([omega, a, b]: Coordinates): Garch => ({
    omega: omega.value,
    a: a.value,
    b: b.value,
    firstVariance,
  });
  const startAt = (persistence: number, share: number): number[] => [
    Math.log(firstVariance * (1 - persistence * maxPersistence)),
    Math.asin(Math.sqrt(persistence)),
    Math.asin(Math.sqrt(share)),
  ];
  const [best] = minimiseFromEach(
    (x) => {
      const coordinates = garchCoordinates(x, maxPersistence);
      return pullBack(garchCriterion(returns, density, modelAt(coordinates)), coordinates);
    },
    [startAt(0.98, 0.08), startAt(0.93, 0.12)],
  );
  const model = modelAt(garchCoordinates(best.x, maxPersistence));
  const failures: GateFailure[] = [];
  if (!(best.converged && best.gradientNorm <= DEFAULT_GATES.maxGradient)) {
    failures.push({ gate: "optimiser", reason: "the optimiser did not converge" });
  }
  if (model.a >= maxA) failures.push({ gate: "bounds", reason: `a is ${brief(model.a)}, not below ${maxA}` });
  if (model.b >= maxB) failures.push({ gate: "bounds", reason: `b is ${brief(model.b)}, not below ${maxB}` });
  const onBound = maxPersistence - model.a - model.b < 1e-8;
  return { ...model, score: best.value, onBound, accepted: failures.length === 0, failures };
}
