// What one update does to the tracking error, for data that follow a given law.

import { expectation, type Quadrature } from "../numerics/quadrature.ts";
import { findRoot } from "../numerics/roots.ts";
import { linspace, square } from "../numerics/statistics.ts";
import type { Coefficients } from "../paper/filter.ts";
import type { Cell } from "../scoring/cell.ts";
import { meanField, pseudoTrueLogVariance } from "./geometry.ts";

/** The step λ′ = λ + α·u(y, λ) from one state, as a function of the gain α. */
export interface OneStep {
  /** The pseudo-true log variance λ*. */
  target: number;
  /** E λ′ − λ*. */
  meanError(gain: number): number;
  /** E(λ′ − λ*)² = (λ − λ*)² − 2α·H·(λ − λ*) + α²·E u². */
  meanSquaredError(gain: number): number;
  /** The gain H·(λ − λ*)/E u² that lowers the mean squared error most. Any gain below twice this lowers it. */
  oracleGain: number;
  /** 2/sup H′ between the state and the target. Any smaller gain brings the conditional mean closer. */
  contractionLimit: number;
}

export function oneStep(cell: Cell, law: Quadrature, lambda: number): OneStep {
  const target = pseudoTrueLogVariance(cell, law);
  const error = lambda - target;
  const pull = meanField(cell, law, lambda);
  const noise = expectation(law, (y) => square(cell.update(y, lambda).driver));
  const steepness = linspace(target, lambda, 65).map((state) => -expectation(law, (y) => cell.update(y, state).slope));
  return {
    target,
    meanError: (gain) => error - gain * pull,
    meanSquaredError: (gain) => error * error - 2 * gain * pull * error + gain * gain * noise,
    oracleGain: (pull * error) / noise,
    contractionLimit: 2 / Math.max(...steepness),
  };
}

/** Where the autoregressive recursion's conditional mean is at rest: between ω/(1 − φ) and the pseudo-true value. */
export function compositeCentre(cell: Cell, law: Quadrature, { omega, phi, alpha }: Coefficients): number {
  const ends = [omega / (1 - phi), pseudoTrueLogVariance(cell, law)];
  const drift = (lambda: number): number => omega - (1 - phi) * lambda - alpha * meanField(cell, law, lambda);
  return findRoot(drift, Math.min(...ends) - 1e-6, Math.max(...ends) + 1e-6);
}
