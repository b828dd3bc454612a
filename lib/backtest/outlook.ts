// One series' answer for `psf forecast`: from a new fit, or from a saved one filtered through the newer returns.
import { explosiveAhead, noVarianceWarning } from "../compare/explosive.ts";
import { fitModel, type ModelFit, type ModelOptions } from "../filter/fit-model.ts";
import { filterOf, runFilter } from "../filter/fitted.ts";
import type { Forecast, Risk } from "../filter/forecast.ts";
import type { StepForecast } from "../filter/horizon.ts";
import { forecastModel } from "../filter/use-model.ts";
import { createRandom } from "../numerics/random.ts";
import { largestMagnitude, sum } from "../numerics/statistics.ts";
import type { Warning } from "../quotes/series.ts";
import { fitOrStepDown, type Skipped } from "./step-down.ts";

export interface OutlookOptions extends ModelOptions {
  model: string;
  levels: number[];
  horizon: number;
  seed: number;
  /** A fit whose state has seen this many of the returns. */
  saved?: { fit: ModelFit; seen: number };
}

/** The variance, value at risk and expected shortfall are those of the return summed over the horizon. */
export interface Outlook extends Forecast {
  fit: ModelFit;
  skipped: Skipped[];
  /** For a horizon beyond one day, which is simulated. */
  mcse: Risk | null;
  days: StepForecast[] | null;
  warnings: Warning[];
}

function broughtUpToDate(returns: Float64Array, { fit, seen }: NonNullable<OutlookOptions["saved"]>): ModelFit {
  const filter = filterOf(fit);
  return { ...fit, state: runFilter(filter, returns.subarray(seen), filter.state).state };
}

export function outlook(returns: Float64Array, options: OutlookOptions, onDay?: () => void): Outlook {
  const { model, levels, horizon, seed, saved } = options;
  const { fit, skipped } = saved
    ? { fit: broughtUpToDate(returns, saved), skipped: [] }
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
