// The curves that a report draws of a model.
import type { Filter } from "../models/filter.ts";
import { linspace } from "../numerics/statistics.ts";

/** Tomorrow's volatility over today's, against today's return in standard deviations. */
export function newsImpact(filter: Filter, state: number[]): { x: number; y: number }[] {
  const today = filter.logVariance(Float64Array.from(state), 0);
  return linspace(-6, 6, 121).map((z) => {
    const next = Float64Array.from(state);
    filter.advance(next, 0, z * Math.exp(today / 2));
    return { x: z, y: Math.exp((filter.logVariance(next, 0) - today) / 2) };
  });
}

/** As a density, so that a uniform PIT gives heights of 1. */
export function pitHistogram(pit: Float64Array, bins: number): number[] {
  const heights = new Array<number>(bins).fill(0);
  for (const u of pit) heights[Math.min(bins - 1, Math.floor(u * bins))] += bins / pit.length;
  return heights;
}

export function cumulativeGap(losses: Float64Array, reference: Float64Array): Float64Array {
  let total = 0;
  return losses.map((loss, t) => {
    total += loss - reference[t];
    return total;
  });
}
