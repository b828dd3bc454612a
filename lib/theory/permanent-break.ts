// The variance steps from 1 to a new level for good, and λ′ = λ + gain·ψ/J has to learn it.
import type { Random } from "../numerics/random.ts";
import { mean } from "../numerics/statistics.ts";

export interface BreakDesign {
  before: number;
  after: number;
  variance: number;
  gain: number;
  /** The filter has adapted when its mean over `window` post-break days reaches `share` of the new log variance. */
  window: number;
  share: number;
}

export interface Adaptation {
  /** The post-break day, counted from 1, on which the filter adapted. One past the last day if it never did. */
  delay: number;
  censored: boolean;
  /** Σ v* / v + log v − 1 − log v*: twice the Gaussian log risk in excess of the oracle's. */
  excessLoss: number;
}

/** "updated" scores the state after the day's own return. "forecast" scores the one before it. */
export const BREAK_TIMINGS = ["updated", "forecast"] as const;
export type BreakTiming = (typeof BREAK_TIMINGS)[number];

/** One path for each driver, on common innovations. */
export function breakPath(
  drivers: ((y: number, lambda: number) => number)[],
  design: BreakDesign,
  random: Random,
): Record<BreakTiming, Adaptation>[] {
  const { before, after, variance, gain, window, share } = design;
  const target = Math.log(variance);
  const innovations = random.normals(new Float64Array(before + after));
  const states = new Float64Array(after + 1);
  const losses = new Float64Array(after + 1);

  const adaptation = (first: number): Adaptation => {
    let [delay, trailing] = [after + 1, 0];
    for (let day = 0; day < after && delay > after; day++) {
      trailing += states[first + day] - (day >= window ? states[first + day - window] : 0);
      if (day + 1 >= window && trailing / window / target >= share) delay = day + 1;
    }
    return { delay, censored: delay > after, excessLoss: after * mean(losses.subarray(first, first + after)) };
  };

  return drivers.map((driver) => {
    let lambda = 0;
    for (let t = 0; t < before; t++) lambda += gain * driver(innovations[t], lambda);
    for (let day = 0; day <= after; day++) {
      states[day] = lambda;
      losses[day] = Math.expm1(target - lambda) + lambda - target;
      if (day < after) lambda += gain * driver(Math.sqrt(variance) * innovations[before + day], lambda);
    }
    return { updated: adaptation(1), forecast: adaptation(0) };
  });
}
