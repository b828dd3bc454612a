// The statistics of coverage.ts, var-tests.ts and shortfall-tests.ts, from the days of the hits alone.
// Hits are rare, so this is fast enough for thousands of simulated samples. The tests hold it to the plain versions.

import { geometric, type Random } from "../numerics/random.ts";
import { addScaled, dividedBy, dot, largestMagnitude, less, mean, square } from "../numerics/statistics.ts";
import { markovGain, rateGain } from "./coverage.ts";
import { cumulativeHitsScore, PIT_LAGS } from "./shortfall-tests.ts";
import { HIT_LAGS } from "./var-tests.ts";

/** The days, in order, whose PIT is below some level. */
export interface Tail {
  days: number[];
  pit: number[];
}

/** Of n independent uniforms. */
export function drawTail(n: number, level: number, random: Random): Tail {
  const gap = geometric(random, level);
  const tail: Tail = { days: [], pit: [] };
  for (let day = gap(); day < n; day += 1 + gap()) {
    tail.days.push(day | 0);
    tail.pit.push(level * random.uniform());
  }
  return tail;
}

export const tailBelow = (level: number, { days, pit }: Tail): Tail => ({
  days: days.filter((_, i) => pit[i] < level),
  pit: pit.filter((u) => u < level),
});

export function christoffersenOf(
  days: number[],
  n: number,
  level: number,
): [independence: number, conditional: number] {
  const n11 = days.filter((day, i) => days[i - 1] === day - 1).length;
  const n01 = days.length - n11 - Number(days[0] === 0);
  const n10 = days.length - n11 - Number(days.at(-1) === n - 1);
  const gain = markovGain([n - 1 - n01 - n10 - n11, n01, n10, n11]);
  return [Math.max(0, 2 * gain), Math.max(0, 2 * (gain + rateGain(days.length, n, level)))];
}

export function duEscancianoOf(
  { days, pit }: Tail,
  n: number,
  level: number,
): [unconditional: number, conditional: number] {
  const H = pit.map((u) => 1 - u / level);
  const centre = level / 2;
  // By lag: the sum of (Hₜ − centre)·(Hₜ₋ₗ − centre), less its part that does not depend on H.
  const sums = new Float64Array(PIT_LAGS + 1);
  for (let i = 0; i < days.length; i++) {
    for (let lag = 0; lag <= PIT_LAGS; lag++)
      sums[lag] -= centre * H[i] * (Number(days[i] >= lag) + Number(days[i] < n - lag));
    for (let j = i; j >= 0 && days[i] - days[j] <= PIT_LAGS; j--) sums[days[i] - days[j]] += H[i] * H[j];
  }
  const [variance, ...covariances] = sums.map((total, lag) => total / (n - lag) + centre * centre);
  const portmanteau = days.length > 0 ? (n * dot(covariances, covariances)) / square(variance) : 0;
  return [cumulativeHitsScore((mean(H) * H.length) / n || 0, n, level), portmanteau];
}

/** The constant, and then the columns, made orthonormal. One that repeats the others is left at 0. */
function orthonormal(columns: Float64Array[]): Float64Array[] {
  const done: Float64Array[] = [];
  for (const column of columns) {
    const scaled = dividedBy(column, largestMagnitude(column) || 1);
    const rest = less(scaled, mean(scaled));
    for (const other of done) addScaled(rest, -dot(rest, other), other);
    done.push(dividedBy(rest, dot(rest, rest) > 1e-12 * rest.length ? Math.sqrt(dot(rest, rest)) : Infinity));
  }
  return done;
}

/** The hit, and its lags. */
const SIZE = HIT_LAGS + 1;

/** The dynamic-quantile statistic of any hits, with the value at risk and the squared returns held as they are. */
export function dynamicQuantileOf(
  returns: Float64Array,
  valueAtRisk: Float64Array,
  level: number,
): (days: number[]) => number {
  const n = returns.length;
  const rows = n - HIT_LAGS;
  const [first, second] = orthonormal([valueAtRisk.subarray(HIT_LAGS), returns.subarray(HIT_LAGS - 1, -1).map(square)]);
  const gram = new Float64Array(SIZE * SIZE);
  const counts = new Float64Array(SIZE);
  const onFirst = new Float64Array(SIZE);
  const onSecond = new Float64Array(SIZE);
  return (days) => {
    gram.fill(0);
    for (let lag = 0; lag < SIZE; lag++) {
      let count = 0;
      let alongFirst = 0;
      let alongSecond = 0;
      for (let i = 0; i < days.length; i++) {
        const row = days[i] + lag - HIT_LAGS;
        if (row < 0 || row >= rows) continue;
        count++;
        alongFirst += first[row];
        alongSecond += second[row];
      }
      gram[SIZE * lag + lag] = counts[lag] = count;
      onFirst[lag] = alongFirst;
      onSecond[lag] = alongSecond;
    }
    for (let i = 1; i < days.length; i++) {
      for (let j = i - 1; j >= 0 && days[i] - days[j] < SIZE; j--) {
        const gap = days[i] - days[j];
        for (let lag = Math.max(0, HIT_LAGS - days[i]); lag + gap < SIZE && days[i] + lag < n; lag++)
          gram[SIZE * (lag + gap) + lag]++;
      }
    }
    // Take the fixed regressors out, and then each lag in turn. What they do not explain of the hit is left in the corner.
    for (let a = 0; a < SIZE; a++) {
      for (let b = 0; b <= a; b++)
        gram[SIZE * a + b] -= (counts[a] * counts[b]) / rows + onFirst[a] * onFirst[b] + onSecond[a] * onSecond[b];
    }
    for (let pivot = HIT_LAGS; pivot > 0; pivot--) {
      const at = SIZE * pivot;
      if (gram[at + pivot] < 1e-9) continue;
      for (let a = 0; a < pivot; a++) {
        for (let b = 0; b <= a; b++) gram[SIZE * a + b] -= (gram[at + a] * gram[at + b]) / gram[at + pivot];
      }
    }
    const total = counts[0] * (1 - 2 * level) + rows * level * level;
    return (total - gram[0]) / (level * (1 - level));
  };
}
