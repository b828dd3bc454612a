// An empirical distribution function on a fixed grid pools across chunks, which the sample itself would not.
import { range } from "../../lib/numerics/range.ts";
import { sorted } from "../../lib/numerics/statistics.ts";
import type { Tallies } from "../tallies.ts";

const POINTS = 1001;

/** The grid spans the stopping interval, with both its ends. */
export function addDistribution(tallies: Tallies, name: string, values: Float64Array, radius: number): void {
  const ascending = sorted(values);
  for (let point = 0, below = 0; point < POINTS; point++) {
    while (ascending[below] <= radius * ((2 * point) / (POINTS - 1) - 1)) below++;
    const share = below / values.length;
    tallies.merge(`${name}/${point}`, { count: values.length, mean: share, variance: share * (1 - share) });
  }
}

/** The Kolmogorov–Smirnov distance over the grid. */
export const distance = (tallies: Tallies, first: string, second: string): number =>
  Math.max(
    ...range(POINTS).map((point) =>
      Math.abs(tallies.get(`${first}/${point}`).mean - tallies.get(`${second}/${point}`).mean),
    ),
  );
