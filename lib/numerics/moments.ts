import { mean, type Numbers, sum, variance } from "./statistics.ts";

/** What a chunk of replications leaves behind. Chunks merge exactly, so no one holds all the replications. */
export interface Moments {
  count: number;
  mean: number;
  /** With divisor `count`. */
  variance: number;
}

export const momentsOf = (values: Numbers): Moments => ({
  count: values.length,
  mean: mean(values),
  variance: variance(values),
});

export function mergeMoments(chunks: Moments[]): Moments {
  const count = sum(chunks.map((chunk) => chunk.count));
  const centre = sum(chunks.map((chunk) => chunk.count * chunk.mean)) / count;
  const spread = chunks.map((chunk) => chunk.count * (chunk.variance + (chunk.mean - centre) * (chunk.mean - centre)));
  return { count, mean: centre, variance: sum(spread) / count };
}

/** The Monte Carlo standard error of the mean. */
export const standardError = (moments: Moments): number => Math.sqrt(moments.variance / (moments.count - 1));
