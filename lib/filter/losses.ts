// How a path of log variances is judged against what happened. A path has an entry for each day, and may have
// one more for the day after the last.
import { demand, demandFinite, demandProbability } from "../errors.ts";
import type { Numbers } from "../numerics/statistics.ts";
import { type Cell, demandCell, residual } from "../scoring/cell.ts";
import { type Density, demandDensity } from "../scoring/density.ts";

function daily(values: Numbers, path: Numbers, f: (value: number, logVariance: number) => number): Float64Array {
  demandFinite(values, "The observations");
  demandFinite(path, "The path");
  demand(
    path.length === values.length || path.length === values.length + 1,
    `There are ${values.length} days but ${path.length} forecasts. Cut the path to the same days as the returns.`,
  );
  const out = new Float64Array(values.length);
  for (let t = 0; t < out.length; t++) out[t] = f(values[t], path[t]);
  return out;
}

/** QLIKE as λ + q·e^(−λ), which stays finite when the variance proxy q is zero. */
export const qlike = (proxy: Numbers, path: Numbers): Float64Array =>
  daily(proxy, path, (q, lambda) => lambda + q * Math.exp(-lambda));

/** Each day's score under the cell's density and rule. */
export const scores = (returns: Numbers, path: Numbers, cell: Cell): Float64Array => {
  demandCell(cell);
  return daily(returns, path, (y, lambda) => cell.score(y, lambda));
};

/** The probability integral transform of each return. */
export const pit = (returns: Numbers, path: Numbers, density: Density): Float64Array => {
  demandDensity(density);
  return daily(returns, path, (y, lambda) => density.cdf(residual(y, lambda)));
};

/** 1 on each day that the return fell below its value at risk, else 0. */
export function varHits(returns: Numbers, path: Numbers, density: Density, level: number): Float64Array {
  demandDensity(density);
  demandProbability(level, "The VaR level");
  const quantile = density.quantile(level);
  return daily(returns, path, (y, lambda) => Number(y < quantile * Math.exp(lambda / 2)));
}

/** Parkinson's variance proxy, in squared per cent. */
export function parkinson(high: number, low: number): number {
  const span = 100 * Math.log(high / low);
  return (span * span) / (4 * Math.LN2);
}

/** Garman and Klass's variance proxy, in squared per cent, with no floor. */
export function garmanKlass(open: number, high: number, low: number, close: number): number {
  const span = 100 * Math.log(high / low);
  const move = 100 * Math.log(close / open);
  return (span * span) / 2 - (2 * Math.LN2 - 1) * move * move;
}
