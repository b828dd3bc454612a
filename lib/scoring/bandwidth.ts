import { demand, demandCount, demandFinite } from "../errors.ts";
import { range } from "../numerics/range.ts";
import { type Numbers, sorted } from "../numerics/statistics.ts";

/** The k-th smallest gap between pairs of sorted values, by bisection on its size, so that the pairs are never listed. */
function kthGap(values: Float64Array, k: number): number {
  const pairsWithin = (gap: number): number => {
    let count = 0;
    for (let i = 0, first = 0; i < values.length; i++) {
      while (values[i] - values[first] > gap) first++;
      count += i - first;
    }
    return count;
  };
  if (pairsWithin(0) >= k) return 0;
  let [below, above] = [0, values[values.length - 1] - values[0]];
  for (let middle = above / 2; middle > below && middle < above; middle = (below + above) / 2) {
    if (pairsWithin(middle) >= k) above = middle;
    else below = middle;
  }
  return above;
}

/**
 * The MMD bandwidth: the median absolute difference over distinct pairs of at most `points` evenly spaced returns.
 * Flooring the indices reproduces the paper's fits, and rounding them does not.
 * @example makeCell("G-M", { bandwidth: medianBandwidth(returns) })
 */
export function medianBandwidth(returns: Numbers, points = 1024, indices: "floor" | "round" = "floor"): number {
  demandFinite(returns, "Returns");
  const n = returns.length;
  demand(n >= 2, `A bandwidth needs at least 2 returns, but there are ${n}.`);
  if (points !== Infinity) demandCount(points, "The number of points", 2);
  demand(indices === "floor" || indices === "round", 'The indices are "floor" or "round".');
  // The stride is rounded before it is multiplied, as in NumPy's linspace. Exact arithmetic moves a few indices by one.
  const stride = (n - 1) / (points - 1);
  const indexOf = (i: number): number => (i === points - 1 ? n - 1 : Math[indices](i * stride));
  const kept = n <= points ? returns : range(points).map((i) => returns[indexOf(i)]);
  const values = sorted(kept);
  demand(values[values.length - 1] - values[0] < 1e300, "The returns are too far apart. Rescale the series.");
  const pairs = (values.length * (values.length - 1)) / 2;
  return (kthGap(values, Math.ceil(pairs / 2)) + kthGap(values, Math.floor(pairs / 2) + 1)) / 2;
}

export const NO_BANDWIDTH = "the MMD bandwidth is 0, because most training returns are equal";
