import { innerProducts, mean } from "./statistics.ts";

/** Newey and West's rule for the number of lags, floor(4·(n/100)^(2/9)). */
export const defaultLags = (n: number): number => Math.floor(4 * Math.exp((2 / 9) * Math.log(n / 100)));

/** The long-run covariance of several series, with Bartlett weights. */
export function longRunCovariance(series: Float64Array[], lags: number): number[][] {
  const n = series[0].length;
  // The Bartlett estimate equals the plain covariance of moving sums, which takes one sweep for any number of lags.
  const movingSums = series.map((values) => {
    const centre = mean(values);
    const sums = new Float64Array(n + lags);
    for (let t = 0, running = 0; t < sums.length; t++) {
      if (t < n) running += values[t] - centre;
      if (t > lags) running -= values[t - lags - 1] - centre;
      sums[t] = running;
    }
    return sums;
  });
  return innerProducts(movingSums).map((row) => row.map((total) => total / (n * (lags + 1))));
}
