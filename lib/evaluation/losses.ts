// Losses of a path of log variances, under any proxy or rule. The path may run on to the day after the last.

import type { Numbers } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";

export function perDay(
  values: Numbers,
  path: Numbers,
  f: (value: number, logVariance: number) => number,
): Float64Array {
  const out = new Float64Array(values.length);
  for (let t = 0; t < out.length; t++) out[t] = f(values[t], path[t]);
  return out;
}

/** QLIKE as λ + q·e^(−λ), which stays finite when the variance proxy q is zero. */
export const qlike = (proxy: Numbers, path: Numbers): Float64Array =>
  perDay(proxy, path, (q, lambda) => lambda + q * Math.exp(-lambda));

export const scores = (returns: Numbers, path: Numbers, cell: Cell): Float64Array =>
  perDay(returns, path, (y, lambda) => cell.score(y, lambda));
