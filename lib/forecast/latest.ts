// One series' answer for `psf forecast`: from a new fit, or from a saved one filtered through the newer returns.

import { demand, finite, type Warning } from "../errors.ts";
import { estimateDcc } from "../estimation/dcc.ts";
import {
  type Estimates,
  estimateModel,
  FIT_FORMAT,
  fitModel,
  type ModelFit,
  type ModelOptions,
} from "../estimation/fit.ts";
import { fitOrStepDown, type Skipped } from "../estimation/step-down.ts";
import { parseDcc } from "../models/names.ts";
import { daysBetween, type Observed } from "../models/observed.ts";
import { createRandom } from "../numerics/random.ts";
import { largestMagnitude, sum } from "../numerics/statistics.ts";
import { runOn, simulationOf } from "./forecaster.ts";
import { type StepForecast, simulateSteps } from "./horizon.ts";
import { type Forecast, nextDay, type Risk } from "./next-day.ts";
import { badPrintsWarning, explosiveAhead, noVarianceWarning } from "./warnings.ts";

export type LatestFit = Estimates & Pick<ModelFit, "formatVersion" | "observations">;

export interface LatestOptions extends ModelOptions {
  model: string;
  levels: number[];
  horizon: number;
  seed: number;
  /** With standard errors and tests of the residuals, as a saved model has. */
  inFull?: boolean;
  /** A fit whose state has seen this many of the returns. */
  saved?: { fit: LatestFit; seen: number };
}

/** The variance, value at risk and expected shortfall are those of the return summed over the horizon. */
export interface LatestForecast extends Forecast {
  fit: LatestFit;
  skipped: Skipped[];
  /** For a horizon beyond one day, which is simulated. */
  mcse: Risk | null;
  days: StepForecast[] | null;
  warnings: Warning[];
}

function fitLatest(data: Observed, options: LatestOptions): Pick<LatestForecast, "fit" | "skipped"> {
  const { returns } = data;
  const dcc = data.book && parseDcc(options.model);
  const asFit = (estimates: Estimates): LatestFit => ({
    ...estimates,
    formatVersion: FIT_FORMAT,
    observations: returns.length,
  });
  if (!dcc) {
    return fitOrStepDown(returns, options.model, options, (model) =>
      options.inFull
        ? fitModel(returns, model.name, { ...options, ...data })
        : asFit(estimateModel(data, model, options).estimates),
    );
  }
  const { estimates } = estimateDcc(data, dcc, options);
  demand(
    estimates.accepted,
    `${dcc.name} gives no forecast: ${estimates.reason}. Try a model of the profit, such as T-L+all.`,
  );
  return { fit: asFit(estimates), skipped: [] };
}

export function latestForecast(data: Observed, options: LatestOptions, onDay?: () => void): LatestForecast {
  const { levels, horizon, seed, saved } = options;
  const { fit, skipped } = saved
    ? { fit: runOn(saved.fit, daysBetween(data, saved.seen)).fit, skipped: [] }
    : fitLatest(data, options);
  demand(fit.accepted, `This fit was rejected, so it gives no forecasts: ${fit.reason}.`);
  const simulation = simulationOf(fit, data);
  const risk = { levels, mean: simulation.mean };
  const tomorrow = nextDay(simulation.density, simulation.logVariance, risk);
  const days =
    horizon > 1 ? simulateSteps(simulation, { ...risk, horizon, onDay, random: createRandom(seed, "horizon") }) : null;
  finite([tomorrow, days], "The forecast");
  const warnings = [
    ...explosiveAhead(fit.model, days ?? [tomorrow], largestMagnitude(data.returns)),
    ...noVarianceWarning(fit.model, days),
    ...badPrintsWarning(fit),
  ];
  if (!days) return { ...tomorrow, fit, skipped, mcse: null, days, warnings };
  const last = days[days.length - 1];
  const variance = sum(days.map((day) => day.variance));
  return { variance, ...last.cumulative, fit, skipped, mcse: last.mcse.cumulative, days, warnings };
}
