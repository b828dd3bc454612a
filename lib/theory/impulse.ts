import { driverBound } from "./geometry.ts";

export interface Impulse {
  /** g(B). */
  response: number;
  /** α·|g(B) − g(0)|. After k more days the displacement is |φ|^k times this. */
  initial: number;
  /** The displacements summed over all days. */
  cumulative: number;
  /** 2αM, which no displacement exceeds, whatever the outlier. */
  peakBound: number;
  /** 2αM/(1 − |φ|), which their sum does not exceed. */
  bound: number;
}

/** The effect on λ′ = ω + φ·λ + α·g(z) of replacing one residual of 0 by an outlier B. */
export function impulse(
  driver: (z: number) => number,
  design: { alpha: number; phi: number; outlier: number },
): Impulse {
  const { alpha, phi, outlier } = design;
  const initial = alpha * Math.abs(driver(outlier) - driver(0));
  const peakBound = 2 * alpha * driverBound(driver);
  const memory = 1 / (1 - Math.abs(phi));
  return { response: driver(outlier), initial, cumulative: initial * memory, peakBound, bound: peakBound * memory };
}
