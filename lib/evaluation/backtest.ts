import { demand, demandCount, demandFinite, type Warning } from "../errors.ts";
import { demandModelOptions, type Estimates, type ModelOptions } from "../estimation/fit.ts";
import { demandFittable, MIN_TRAINING_RETURNS, splitAt } from "../estimation/sample.ts";
import type { Skipped } from "../estimation/step-down.ts";
import { RISK_LEVELS } from "../forecast/from-fit.ts";
import { demandLevels } from "../forecast/next-day.ts";
import { explosiveWarning } from "../forecast/warnings.ts";
import { distinctModels } from "../models/names.ts";
import { demandStream } from "../numerics/random.ts";
import { largestMagnitude, type Numbers } from "../numerics/statistics.ts";
import { type Assessment, assess, shortfallWarnings } from "./assess.ts";
import { type DailyForecasts, dailyForecasts, segmentsOf } from "./daily.ts";
import { type FirstFit, firstFit, fitDays, type RefitSchedule, refitsAfter } from "./refits.ts";

const DEFAULT_MODELS = ["T-L", "T-L+all", "T-DP+all", "GARCH-N", "GJR-T+all", "APARCH-T+all", "EWMA"];
const LEAST_TEST_DAYS = 10;

/** Each fit's cost grows with the sample, so a long one gets a fixed number of them. */
const defaultRefit = (length: number, test: number): number =>
  length <= 10_000 ? 20 : Math.max(20, Math.ceil(test / 100));

export interface BacktestOptions extends Omit<ModelOptions, "bandwidth"> {
  /** Default T-L, T-L+all, T-DP+all, GARCH-N, GJR-T+all, APARCH-T+all and EWMA. */
  models?: readonly string[];
  /** The share of the returns before the first forecast. Default 0.7. */
  train?: number;
  /** The days between fits. Default 20, and beyond 10,000 returns a hundredth of the test days. With 0 there is only the first. */
  refit?: number;
  /** How many of the latest returns a fit uses. By default the sample grows. */
  window?: number;
  /** Default 1%, 2.5% and 5%. */
  levels?: number[];
  /** Of the bootstraps. Default 1. */
  seed?: number;
}

export interface BacktestedModel extends Assessment {
  /** The model that ran. If the first fit of the one requested failed, it is a simpler one, and `skipped` says why. */
  model: string;
  requested: string;
  skipped: Skipped[];
  /** The first fit is counted too. */
  refits: number;
  rejectedRefits: number;
  /** The last accepted fit, with its state on the day that it was made. */
  lastFit: Estimates;
}

export interface Backtest {
  returns: number;
  train: number;
  test: number;
  refit: number;
  window: number | null;
  models: BacktestedModel[];
  warnings: Warning[];
  /** Each test day's forecasts, in the order of `models`. */
  daily: DailyForecasts[];
}

export interface BacktestPlan {
  series: Float64Array;
  models: string[];
  schedule: RefitSchedule;
  levels: number[];
  seed: number;
}

export function planBacktest(returns: Numbers, options: BacktestOptions): BacktestPlan {
  demandModelOptions(options);
  demandFinite(returns, "Returns");
  const { train: share = 0.7, window, levels = RISK_LEVELS, seed = 1, nu, beta, mean } = options;
  const models = distinctModels(options.models ?? DEFAULT_MODELS);
  demandLevels(levels);
  demand(models.length > 0 && levels.length > 0, "A backtest needs at least one model and one level.");
  if (window !== undefined) demandCount(window, "The window", MIN_TRAINING_RETURNS);
  demandStream(seed);
  const series = Float64Array.from(returns);
  const { train, test } = splitAt(series.length, share);
  const { refit = defaultRefit(series.length, test) } = options;
  demandCount(refit, "The number of days between fits", 0);
  demandFittable(series.subarray(0, train));
  demandFittable(series);
  demand(
    test >= LEAST_TEST_DAYS,
    `A training share of ${share} leaves ${test} returns to test on, and a backtest needs ${LEAST_TEST_DAYS}.`,
  );
  return {
    series,
    models,
    schedule: { train, refit, window, nu, beta, mean },
    levels: [...new Set(levels)].sort((a, b) => a - b),
    seed,
  };
}

/** One model's first fit, and then each refit. */
export type WalkedModel = FirstFit & { refits: (Estimates | null)[] };

export function walkForward(series: Float64Array, model: string, schedule: RefitSchedule): WalkedModel {
  const first = firstFit(series, model, schedule);
  return { ...first, refits: refitsAfter(series, first.fit.model, schedule, first.fit.warm) };
}

export function concludeBacktest(
  { series, models, schedule, levels, seed }: BacktestPlan,
  walked: WalkedModel[],
): Backtest {
  const days = fitDays(series.length, schedule);
  const testing = series.subarray(schedule.train);
  const fits = walked.map(({ fit: { warm: _, ...first }, refits }) => [first, ...refits]);
  const daily = fits.map((each) => dailyForecasts(testing, segmentsOf(series, days, each), levels));
  const warnings = daily.flatMap(({ variance }, m) => {
    const peak = variance.indexOf(largestMagnitude(variance));
    return explosiveWarning(walked[m].fit.model, variance[peak], largestMagnitude(series), `for test day ${peak + 1}`);
  });
  const reports = assess(testing, daily, levels, seed).map((assessment, m) => ({
    model: walked[m].fit.model,
    requested: models[m],
    skipped: walked[m].skipped,
    refits: days.length,
    rejectedRefits: fits[m].filter((fit) => fit === null).length,
    ...assessment,
    lastFit: fits[m].findLast(Boolean) as Estimates,
  }));
  return {
    returns: series.length,
    train: schedule.train,
    test: testing.length,
    refit: schedule.refit,
    window: schedule.window ?? null,
    models: reports,
    warnings: [
      ...warnings,
      ...shortfallWarnings(
        reports.map(({ model }) => model),
        daily,
        levels,
      ),
    ],
    daily,
  };
}

/**
 * Walks each model forward through the test days, refitting as it goes, and tests its forecasts. It is what `psf backtest` prints.
 * @example backtest(returns, { models: ["T-L", "EWMA"], refit: 250 }).models[0].passes
 */
export function backtest(returns: Numbers, options: BacktestOptions = {}): Backtest {
  const plan = planBacktest(returns, options);
  return concludeBacktest(
    plan,
    plan.models.map((model) => walkForward(plan.series, model, plan.schedule)),
  );
}
