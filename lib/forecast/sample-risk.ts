// Value at risk and expected shortfall from simulated outcomes.

import { mapped, mean, quantileOfSorted, sortedUpTo } from "../numerics/statistics.ts";
import { type Risk, riskAt, simpleReturn } from "./next-day.ts";

/** The lower tail of a sample, and on demand its standard errors. */
export function sampleRisk(values: Float64Array, shift: number, levels: number[]): { risk: Risk; error(): Risk } {
  const ascending = sortedUpTo(values, Math.max(...levels) + 2 / Math.sqrt(values.length));
  const n = values.length;
  const quantile = (p: number): number => quantileOfSorted(ascending, Math.min(1, Math.max(0, p)));
  const tail = (level: number): Float64Array => ascending.subarray(0, Math.ceil(level * n));
  const errorsAt = (level: number): [number, number] => {
    // A quantile's rank is binomial. The shortfall is the quantile less the mean excess over it, divided by the level.
    const rankError = Math.sqrt((level * (1 - level)) / n);
    const excess = tail(level).map((value) => quantile(level) - value);
    const excessVariance = level * mean(excess.map((x) => x * x)) - (level * mean(excess)) ** 2;
    return [
      (quantile(level + 2 * rankError) - quantile(level - 2 * rankError)) / 4,
      Math.sqrt(Math.max(0, excessVariance) / n) / level,
    ];
  };
  return {
    risk: riskAt(levels, (level) => [shift + quantile(level), shift + mean(tail(level))]),
    error: () => riskAt(levels, errorsAt),
  };
}

/** The same in simple returns, from log returns in per cent. */
export const simpleSampleRisk = (logReturns: Float64Array, shift: number, levels: number[]): Risk =>
  sampleRisk(
    mapped(logReturns, (value) => simpleReturn(shift + value)),
    0,
    levels,
  ).risk;
