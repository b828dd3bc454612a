// Tests of probability integral transforms, which a correct forecast makes uniform and independent.

import { demand, demandCount, demandFinite, demandObject } from "../errors.ts";
import type { GeneratorName } from "../numerics/generators.ts";
import { Kernel } from "../numerics/kernel.ts";
import { lazy, memoize } from "../numerics/memoize.ts";
import { createRandom, demandStream, type Random, streamState } from "../numerics/random.ts";
import { range } from "../numerics/range.ts";
import { normalQuantile } from "../numerics/special.ts";
import { mean, midranks, type Numbers, sorted, variance } from "../numerics/statistics.ts";
import { type Resampled, tailProbability } from "./bootstrap.ts";

/** The inner edges of equal bins: 0.05, 0.10, …, 0.95 for twenty. */
const pitGrid = (bins: number): number[] => range(bins - 1).map((i) => (i + 1) / bins);

/** For each edge, whether each day's PIT is at or below it. Their means are the empirical distribution function. */
export const pitIndicators = (values: Float64Array, bins: number): Float64Array[] =>
  pitGrid(bins).map((edge) => values.map((u) => Number(u <= edge)));

/** D_max and its bootstrap p-value, and the histogram as a density, from the resampled means of `pitIndicators`. */
export function uniformityTest(distribution: Resampled[]): { dMax: number; p: number; histogram: number[] } {
  const bins = distribution.length + 1;
  const dMax = Math.max(...pitGrid(bins).map((edge, i) => Math.abs(distribution[i].estimate - edge)));
  const maxima = distribution[0].deviations.map((_, draw) =>
    distribution.reduce((largest, { deviations }) => Math.max(largest, Math.abs(deviations[draw])), 0),
  );
  const cumulative = [0, ...distribution.map(({ estimate }) => estimate), 1];
  return {
    dMax,
    p: tailProbability(maxima, dMax),
    histogram: range(bins).map((i) => bins * (cumulative[i + 1] - cumulative[i])),
  };
}

export interface PermutationDesign {
  lags: number;
  permutations: number;
  seed: number;
  name?: string;
  generator?: GeneratorName;
}

const sharedKernel = lazy(() => new Kernel());

/** Fisher–Yates, for a generator that is not the kernel's. */
function shufflePairs(random: Random, pairs: Float64Array, count: number): void {
  for (let i = count - 1; i > 0; i--) {
    const other = Math.floor(random.uniform() * (i + 1));
    for (let lane = 0; lane < 2; lane++) {
      const kept = pairs[2 * i + lane];
      pairs[2 * i + lane] = pairs[2 * other + lane];
      pairs[2 * other + lane] = kept;
    }
  }
}

/** Centred and of unit length, so that sums of lagged products are autocorrelations. */
function normalised(values: Float64Array): Float64Array {
  const [centre, length] = [mean(values), Math.sqrt(variance(values) * values.length)];
  return values.map((value) => (length > 1e-9 ? (value - centre) / length : 0));
}

/**
 * For each series, the sum of the squared autocorrelations of its normal scores Φ⁻¹(midrank/(n + 1)) and of their
 * squares, with a permutation p-value. A series that is too short or constant gives null.
 * @example dynamicPitTests([returns.map(gaussian.cdf)], { lags: 10, permutations: 99, seed: 1 })
 */
export function dynamicPitTests(
  series: Numbers[],
  design: PermutationDesign,
): ({ statistic: number; p: number } | null)[] {
  demandObject(design, "The design");
  const { lags, permutations, seed, name = "", generator } = design;
  demandCount(lags, "The number of lags");
  demandCount(permutations, "The number of permutations");
  demandStream(seed, name, generator);
  demand(Array.isArray(series) && series.length > 0, "A PIT test needs at least one series.");
  const kernel = sharedKernel();
  // Series with no ties hold the same scores in another order, so they share one permutation distribution.
  const nulls = new Map<string, Float64Array>();
  const normalScore = memoize(normalQuantile);

  return series.map((values) => {
    demandFinite(values, "PIT values");
    const n = values.length;
    const ranks = midranks(values);
    if (n < lags + 2 || variance(ranks) === 0) return null;
    const [state, pairs] = kernel.layOut(4, 2 * (n + lags + 5));
    const load = (order: Float64Array): void => {
      const scores = order.map((rank) => normalScore(rank / (n + 1)));
      const [levels, squares] = [normalised(scores), normalised(scores.map((score) => score * score))];
      for (let t = 0; t < n; t++) {
        pairs[2 * t] = levels[t];
        pairs[2 * t + 1] = squares[t];
      }
    };
    load(ranks);
    const statistic = kernel.run.portmanteau(pairs.byteOffset, n, lags);

    const ascending = sorted(ranks);
    const ties = `${n}:${ascending.filter((rank, i) => rank !== i + 1)}`;
    let draws = nulls.get(ties);
    if (!draws) {
      load(ascending);
      new Uint8Array(state.buffer, state.byteOffset, 32).set(streamState(seed, name));
      const other = generator === "xor4096" && createRandom(seed, name, generator);
      draws = new Float64Array(permutations).map(() => {
        if (other) shufflePairs(other, pairs, n);
        else kernel.run.shufflePairs(state.byteOffset, pairs.byteOffset, n);
        return kernel.run.portmanteau(pairs.byteOffset, n, lags);
      });
      nulls.set(ties, draws);
    }
    return { statistic, p: tailProbability(draws, statistic) };
  });
}
