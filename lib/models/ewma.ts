// RiskMetrics: GARCH with ω = 0, b = 0.94 and a = 1 − b. Nothing is estimated.
import { variance } from "../numerics/statistics.ts";
import { GARCH } from "./garch.ts";
import type { Model } from "./model.ts";

export const RISK_METRICS = { decay: 0.94, warmUp: 50 };

/** A series that opens with a flat stretch starts from its training variance, since a variance of 0 has no log. */
export function openingVariance(returns: Float64Array, train = returns.length): number {
  const opening = variance(returns.subarray(0, RISK_METRICS.warmUp));
  const whole = variance(returns.subarray(0, train));
  return opening > 1e-12 * whole ? opening : whole;
}

export function riskMetrics(): Model {
  const coefficients = { omega: 0, a: 1 - RISK_METRICS.decay, b: RISK_METRICS.decay };
  return {
    recursion: GARCH,
    coordinates: {},
    coefficientsAt: () => coefficients,
    estimates: [],
    toCoefficients: () => coefficients,
    starts: () => [{}],
    firstVariance: openingVariance,
  };
}
