// One series' answer for `psf forecast`: from a new fit, or from a saved one filtered through the newer returns.

import type { Warning } from "../errors.ts";
import { fitModel, type ModelFit, type ModelOptions } from "../estimation/fit.ts";
import { fitOrStepDown, type Skipped } from "../estimation/step-down.ts";
import { filterOf } from "../models/parameters.ts";
import { createRandom } from "../numerics/random.ts";
import { largestMagnitude, sum } from "../numerics/statistics.ts";
import { forecastModel } from "./from-fit.ts";
import type { StepForecast } from "./horizon.ts";
import type { Forecast, Risk } from "./next-day.ts";
import { explosiveAhead, noVarianceWarning } from "./warnings.ts";

export interface LatestOptions extends ModelOptions {
  model: string;
  levels: number[];
  horizon: number;
  seed: number;
  /** A fit whose state has seen this many of the returns. */
  saved?: { fit: ModelFit; seen: number };
}

/** The variance, value at risk and expected shortfall are those of the return summed over the horizon. */
export interface LatestForecast extends Forecast {
  fit: ModelFit;
  skipped: Skipped[];
  /** For a horizon beyond one day, which is simulated. */
  mcse: Risk | null;
  days: StepForecast[] | null;
  warnings: Warning[];
}

export function latestForecast(returns: Float64Array, options: LatestOptions, onDay?: () => void): LatestForecast {
  const { model, levels, horizon, seed, saved } = options;
  const { fit, skipped } = saved
    ? { fit: { ...saved.fit, state: filterOf(saved.fit).run(returns.subarray(saved.seen)).state }, skipped: [] }
    : fitOrStepDown(returns, model, options, ({ name }) => fitModel(returns, name, options));
  const { horizon: days, ...tomorrow } = forecastModel(fit, {
    levels,
    onDay,
    horizon: horizon > 1 ? horizon : undefined,
    random: createRandom(seed, "horizon"),
  });
  const warnings = [
    ...explosiveAhead(fit.model, days ?? [tomorrow], largestMagnitude(returns)),
    ...noVarianceWarning(fit.model, days),
  ];
  if (!days) return { ...tomorrow, fit, skipped, mcse: null, days, warnings };
  const last = days[days.length - 1];
  return {
    variance: sum(days.map((day) => day.variance)),
    ...last.cumulative,
    fit,
    skipped,
    mcse: last.mcse.cumulative,
    days,
    warnings,
  };
}
