import { demandCount, finite } from "../errors.ts";
import { defaultLags, longRunCovariance } from "../numerics/long-run.ts";
import { mean, type Numbers } from "../numerics/statistics.ts";
import { normalTest, type Test } from "./residuals.ts";
import { demandAligned } from "./tail-losses.ts";

export interface DieboldMariano extends Test {
  /** Of the first loss less the second, so negative favours the first. */
  mean: number;
  lags: number;
  /** Harvey, Leybourne and Newbold's statistic for one-step forecasts, which allows for no autocorrelation. */
  hln: number;
}

/**
 * Tests whether two series of losses have the same mean, with Bartlett weights and by default ⌊4·(n/100)^(2/9)⌋ lags.
 * @example dieboldMariano(returns.map(Math.abs), returns.map((y) => y * y)).p
 */
export function dieboldMariano(first: Numbers, second: Numbers, lags?: number): DieboldMariano {
  const n = demandAligned({ "first losses": first, "second losses": second }, 2);
  if (lags !== undefined) demandCount(lags, "The number of lags", 0, n);
  const gaps = Float64Array.from(first, (loss, t) => loss - second[t]);
  const centre = mean(gaps);
  // A gap that never varies is certain, unless it is no gap.
  const statistic = (over: number): number =>
    centre / Math.max(Math.sqrt(longRunCovariance([gaps], over)[0][0] / n), 1e-12 * Math.abs(centre)) || 0;
  const used = lags ?? defaultLags(n);
  return finite(
    { ...normalTest(statistic(used)), mean: centre, lags: used, hln: statistic(0) * Math.sqrt((n - 1) / n) },
    "The statistic",
  );
}
