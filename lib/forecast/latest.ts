// One series' answer for `psf forecast`: from a new fit, or from a saved one filtered through the newer returns.

import { demand, finite, type Warning } from "../errors.ts";
import { type Estimates, FIT_FORMAT, type ModelFit } from "../estimation/fit.ts";
import type { Skipped } from "../estimation/step-down.ts";
import { daysBetween, type Observed } from "../models/observed.ts";
import { createRandom } from "../numerics/random.ts";
import { largestMagnitude, sum } from "../numerics/statistics.ts";
import { asynchronyWarning, spreadFactor, withAsynchrony } from "./asynchrony.ts";
import { withinHolding } from "./compounding.ts";
import { demandHorizon, familyOf, openFit } from "./families.ts";
import type { FitOptions, FittedModel } from "./fitted-model.ts";
import { type StepForecast, simulatePaths } from "./horizon.ts";
import { type Forecast, nextDay, type Risk, simpleRisk } from "./next-day.ts";
import { simpleSampleRisk } from "./sample-risk.ts";
import { badPrintsWarning, explosiveAhead, noVarianceWarning, shortWarning } from "./warnings.ts";

export type LatestFit = Estimates & Pick<ModelFit, "formatVersion" | "observations">;

/** A fit whose state has seen this many of the returns. */
export interface Resumed {
  fit: LatestFit;
  seen: number;
}

export interface LatestOptions extends FitOptions {
  model: string;
  levels: number[];
  horizon: number;
  seed: number;
  /** Gives the fit as it is saved: a snapshot, with standard errors and tests of the residuals. */
  inFull?: boolean;
  saved?: Resumed;
  /** The returns are log returns in per cent, so the risk is given in simple returns too. */
  areLogReturns?: boolean;
}

/** The variance, value at risk and expected shortfall are those of the return summed over the horizon. */
export interface LatestForecast extends Forecast {
  fit: LatestFit;
  skipped: Skipped[];
  /** The same risk in simple returns, in per cent, which is what a position loses. */
  simple?: Risk;
  /** For a horizon beyond one day, which is simulated. */
  mcse: Risk | null;
  days: StepForecast[] | null;
  warnings: Warning[];
}

/** The days that a new fit is given. */
function sampleOf(data: Observed, { model, window = familyOf(model).usualWindow }: LatestOptions): Observed {
  const days = data.returns.length;
  return daysBetween(data, Math.max(0, days - (window ?? days)));
}

function fitLatest(sample: Observed, options: LatestOptions): Pick<LatestForecast, "fit" | "skipped"> {
  const { fit, skipped } = familyOf(options.model).fit(sample, options.model, options);
  demand(fit.accepted, `${fit.model} gives no forecast: ${fit.reason}. Try a model of the profit, such as T-L+all.`);
  const kept = options.inFull ? openFit(fit).snapshot(sample) : fit;
  return { fit: { ...kept, formatVersion: FIT_FORMAT, observations: sample.returns.length }, skipped };
}

function resume(data: Observed, { fit, seen }: Resumed): Pick<LatestForecast, "fit" | "skipped"> {
  const { after } = openFit(fit).filter(daysBetween(data, seen));
  return { fit: { ...fit, ...after.fit }, skipped: [] };
}

type Outlook = Omit<LatestForecast, "fit" | "skipped">;

function nextDayOutlook(model: FittedModel, seen: Observed, { levels, areLogReturns }: LatestOptions): Outlook {
  const law = model.nextLaw(seen);
  return {
    ...nextDay(law.density, law.logVariance, { levels, mean: law.mean }),
    ...(areLogReturns && { simple: simpleRisk(law, levels) }),
    mcse: null,
    days: null,
    warnings: [],
  };
}

function horizonOutlook(model: FittedModel, seen: Observed, options: LatestOptions, onDay?: () => void): Outlook {
  const { levels, horizon, seed, areLogReturns } = options;
  const { mean } = model.nextLaw(seen);
  const simulation = withAsynchrony(model.simulation(seen), mean, seen);
  const { asynchrony = 0 } = simulation;
  const random = createRandom(seed, "horizon");
  const { steps: days, totals } = simulatePaths(simulation, { levels, mean, horizon, onDay, random });
  const last = days[days.length - 1];
  return {
    variance: sum(days.map((day) => day.variance)) * spreadFactor(asynchrony, horizon) ** 2,
    ...last.cumulative,
    ...(areLogReturns && { simple: simpleSampleRisk(totals, horizon * mean, levels) }),
    mcse: last.mcse.cumulative,
    days,
    warnings: [...noVarianceWarning(model.fit.model, days), ...asynchronyWarning(asynchrony, horizon)],
  };
}

export function latestForecast(data: Observed, options: LatestOptions, onDay?: () => void): LatestForecast {
  const { levels, horizon, saved } = options;
  demandHorizon(saved?.fit.model ?? options.model, options, data.book);
  const seen = saved ? data : sampleOf(data, options);
  const { fit, skipped } = saved ? resume(data, saved) : fitLatest(seen, options);
  const outlook = (horizon > 1 ? horizonOutlook : nextDayOutlook)(openFit(fit), seen, options, onDay);
  finite([outlook.variance, outlook.var, outlook.es, outlook.days], "The forecast");
  const warnings = [
    ...explosiveAhead(fit.model, outlook.days ?? [outlook], largestMagnitude(data.returns)),
    ...outlook.warnings,
    ...badPrintsWarning(fit),
    ...shortWarning(fit.observations),
  ];
  const cut = (risk: Risk): Risk => withinHolding(data, risk, levels);
  const days = outlook.days?.map((day) => ({ ...day, ...cut(day), cumulative: cut(day.cumulative) })) ?? null;
  return { ...outlook, ...cut(outlook), days, fit, skipped, warnings };
}
