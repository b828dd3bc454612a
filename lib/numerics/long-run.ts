import { dot, mean } from "./statistics.ts";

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
  const lower = movingSums.map((a, i) => movingSums.slice(0, i + 1).map((b) => dot(a, b) / (n * (lags + 1))));
  return lower.map((row, i) => lower.map((other, j) => row[j] ?? other[i]));
}
