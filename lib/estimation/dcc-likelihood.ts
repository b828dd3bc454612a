// The likelihood of DCC's correlations, given the standardised residuals.

import { firstQ, rowStart, stepQ } from "../models/dcc.ts";
import { Kernel } from "../numerics/kernel.ts";
import { lazy, lruCache } from "../numerics/memoize.ts";
import { LOG_SQRT_2PI, logGamma } from "../numerics/special.ts";
import { mean } from "../numerics/statistics.ts";

/** Above this the full likelihood is slow, and biased towards a = 0. */
const MOST_IN_FULL = 50;

/** All that either law needs: the mean of log |R|, and each zᵀR⁻¹z. */
interface Terms {
  dimension: number;
  logDeterminant: number;
  distances: Float64Array;
}

const shared = /* @__PURE__ */ lazy(() => new Kernel());

function fullTerms(columns: Float64Array[], target: Float64Array, a: number, b: number): Terms {
  const [size, days] = [columns.length, columns[0].length];
  const even = days + (days & 1);
  const kernel = shared();
  const arrays = kernel.layOut(target.length, 2 * (target.length + size), target.length, size * even, even);
  const [Q, , S, residuals, distances] = arrays;
  Q.set(firstQ(target, { a }));
  S.set(target);
  for (const [i, z] of columns.entries()) {
    for (let t = 0; t < days; t++) residuals[(t & ~1) * size + 2 * i + (t & 1)] = z[t];
  }
  const total = kernel.run.dccTerms(...arrays.map(({ byteOffset }) => byteOffset), size, days, a, b);
  return { dimension: size, logDeterminant: total / days, distances: distances.slice(0, days) };
}

/** The composite likelihood of Pakel, Shephard, Sheppard and Engle (2021): that of each pair of neighbours. */
function pairTerms(columns: Float64Array[], target: Float64Array, a: number, b: number): Terms {
  const days = columns[0].length;
  const distances = new Float64Array(days * (columns.length - 1));
  let logDeterminant = 0;
  for (let i = 1; i < columns.length; i++) {
    const [x, y] = [columns[i - 1], columns[i]];
    const pair = Float64Array.of(target[rowStart(i) - 1], target[rowStart(i) + i - 1], target[rowStart(i) + i]);
    const [Q, z] = [firstQ(pair, { a }), new Float64Array(2)];
    for (let t = 0; t < days; t++) {
      const rho = Q[1] / Math.sqrt(Q[0] * Q[2]);
      z[0] = x[t];
      z[1] = y[t];
      logDeterminant += Math.log(1 - rho * rho);
      distances[(i - 1) * days + t] = (z[0] * z[0] - 2 * rho * z[0] * z[1] + z[1] * z[1]) / (1 - rho * rho);
      stepQ(Q, pair, z, a, b);
    }
  }
  return { dimension: 2, logDeterminant: logDeterminant / distances.length, distances };
}

/** The mean of −log f, for the Student law with covariance R, or for the Gaussian if there is no ν. */
function meanScore({ dimension, logDeterminant, distances }: Terms, nu?: number): number {
  if (nu === undefined) return dimension * LOG_SQRT_2PI + (logDeterminant + mean(distances)) / 2;
  let tails = 0;
  for (let t = 0; t < distances.length; t++) tails += Math.log(1 + distances[t] / (nu - 2));
  const constant = logGamma(nu / 2) - logGamma((nu + dimension) / 2) + (dimension / 2) * Math.log(Math.PI * (nu - 2));
  return constant + (logDeterminant + ((nu + dimension) * tails) / distances.length) / 2;
}
export const isComposite = (size: number): boolean => size > MOST_IN_FULL;

/** The mean score at (a, b, ν). ν costs little beside the other two, so the latest terms are kept. */
export function dccScore(columns: Float64Array[], target: Float64Array): (a: number, b: number, nu?: number) => number {
  const termsAt = isComposite(columns.length) ? pairTerms : fullTerms;
  const kept = lruCache<Terms>(1);
  return (a, b, nu) =>
    meanScore(
      kept(`${a} ${b}`, () => termsAt(columns, target, a, b)),
      nu,
    );
}
