import { demand, demandFinite, quoted } from "../errors.ts";
import { expectation, standardNormal } from "../numerics/quadrature.ts";
import { largestMagnitude, less, mapped, mean, type Numbers, variance } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";

/** Fewer than this cannot tell three coefficients apart. */
export const MIN_TRAINING_RETURNS = 50;

/** floor(fraction·n), safe from rounding: in binary, 0.7 × 6190 falls just short of 4333. */
export const trainingLength = (n: number, fraction: number): number => Math.floor(fraction * n * (1 + 1e-12));

export function splitAt(length: number, share: number): { train: number; test: number } {
  demand(
    typeof share === "number" && share > 0 && share <= 1,
    `The training share must be above 0 and at most 1, but is ${quoted(share)}.`,
  );
  const train = Math.min(length, trainingLength(length, share));
  return { train, test: length - train };
}

export function demandFittable(returns: Numbers): void {
  demandFinite(returns, "Returns");
  demand(
    returns.length >= MIN_TRAINING_RETURNS,
    `The series is too short: a fit needs ${MIN_TRAINING_RETURNS} training returns, and there are ${returns.length}.`,
  );
  const largest = largestMagnitude(returns);
  demand(largest === 0 || (largest > 1e-50 && largest < 1e50), `The largest return is ${largest}. Rescale the series.`);
  demand(
    Math.sqrt(variance(returns)) > 1e-9 * largest,
    "The series is constant over the training period, so it has no volatility to fit.",
  );
}

/** All the returns less the mean of the first `train`, which must be fit to train on. */
export function demeanByTraining(returns: Float64Array, train: number): { centre: number; demeaned: Float64Array } {
  demandFittable(returns.subarray(0, train));
  const centre = mean(returns.subarray(0, train));
  return { centre, demeaned: less(returns, centre) };
}

/**
 * 100 × the log ratio of successive prices.
 * @example percentReturns([100, 101, 99.5])
 */
export function percentReturns(prices: Numbers): Float64Array {
  demandFinite(prices, "Prices");
  const all = Float64Array.from(prices);
  const bad = all.findIndex((price) => price <= 0);
  demand(bad < 0, `Prices must be positive, but entry ${bad + 1} is ${all[bad]}.`);
  const returns = mapped(all.subarray(1), (price, t) => 100 * Math.log(price / all[t]));
  demandFinite(returns, "The ratios of the prices");
  return returns;
}

/**
 * The log variance that the mean of √|y| would imply for Gaussian returns, which exists even for Cauchy ones, and the
 * size of the driver's mean slope there.
 */
export function typicalResponse(returns: Numbers, cell: Cell): { typicalLogVariance: number; driverSlope: number } {
  let total = 0;
  for (let t = 0; t < returns.length; t++) total += Math.sqrt(Math.abs(returns[t]));
  const gaussianMean = 0.8221789586624588;
  const ratio = total / returns.length / gaussianMean;
  const scale = ratio * ratio;
  const logVariance = 2 * Math.log(scale);
  return {
    typicalLogVariance: logVariance,
    driverSlope: Math.abs(expectation(standardNormal(), (z) => -cell.update(scale * z, logVariance).slope)),
  };
}
