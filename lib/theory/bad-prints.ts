import type { Random } from "../numerics/random.ts";

/**
 * The returns if each close is wrong with probability `rate`, by `size` up or down, and the next close is right again.
 * Under one stream a higher rate keeps the prints of a lower one.
 */
export function withBadPrints(returns: Float64Array, rate: number, size: number, random: Random): Float64Array {
  const errors = returns.map(() => {
    const [chance, side] = [random.uniform(), random.uniform()];
    return chance < rate ? (side < 0.5 ? -size : size) : 0;
  });
  return returns.map((y, t) => y + errors[t] - (errors[t - 1] ?? 0));
}
