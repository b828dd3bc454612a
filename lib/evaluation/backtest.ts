import { demand, demandCount, type Warning } from "../errors.ts";
import { demandModelOptions, type Estimates, type ModelOptions, modelOptionsIn } from "../estimation/fit.ts";
import { demandFittable, MIN_TRAINING_RETURNS, splitAt } from "../estimation/sample.ts";
import type { Skipped } from "../estimation/step-down.ts";
import { type BookPosition, demandBookServes, observeBook } from "../forecast/book.ts";
import { demandHorizon, openFit } from "../forecast/families.ts";
import { RISK_LEVELS } from "../forecast/from-fit.ts";
import { pathsFor } from "../forecast/horizon.ts";
import { demandLevels } from "../forecast/next-day.ts";
import { badPrintsWarning, shortWarning } from "../forecast/warnings.ts";
import { LONG_ENOUGH, ownModels, usualBookModels, usualIncumbent, usualModels } from "../models/defaults.ts";
import { distinctModels } from "../models/names.ts";
import { type Extras, type Observed, observe } from "../models/observed.ts";
import { demandStream } from "../numerics/random.ts";
import type { Numbers } from "../numerics/statistics.ts";
import { ownIn } from "../scoring/own.ts";
import { type Assessment, assess, LEAST_TEST_DAYS, shortfallWarnings } from "./assess.ts";
import { areDaily } from "./basel.ts";
import { type DailyForecasts, dailyForecasts, segmentsOf } from "./daily.ts";
import { divergenceWarnings } from "./divergence.ts";
import { asynchronyWarnings, type PeriodDesign, periodForecasts, periodOutcomes } from "./periods.ts";
import { firstFit, fitDays, refitsAfter } from "./refits.ts";
import { fewPeriodsWarning } from "./thin.ts";

/** Each fit's cost grows with the sample, so a long one gets a fixed number of them. */
const defaultRefit = (length: number, test: number): number =>
  length <= 10_000 ? 20 : Math.max(20, Math.ceil(test / 100));

export interface BacktestOptions extends Omit<ModelOptions, "bandwidth">, Extras {
  /** Default T-L, T-L+all, T-DP+all, GARCH-N, GJR-T+all, APARCH-T+all and EWMA. If the first fit has under 1,000 returns, T-L+all takes +prior. The first that is named is the model to beat. */
  models?: readonly string[];
  /** The share of the returns before the first forecast. Default 0.7. */
  train?: number;
  /** The days between fits. Default 20, and beyond 10,000 returns a hundredth of the test days. With 0 there is only the first. */
  refit?: number;
  /** How many of the latest returns a fit uses. By default the sample grows. */
  window?: number;
  /** Default 1%, 2.5% and 5%. */
  levels?: number[];
  /** Tests the return summed over this many days, on periods that do not overlap. Default 1. */
  horizon?: number;
  /** Of the bootstraps and simulations. Default 1. */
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
  /** The last accepted fit, with its state on the day that it was made. A DCC's has no state here. */
  lastFit: Estimates;
}

export interface Backtest {
  returns: number;
  train: number;
  /** How many days are tested, or with a horizon how many periods. */
  test: number;
  horizon: number;
  refit: number;
  window: number | null;
  models: BacktestedModel[];
  warnings: Warning[];
  /** Each test day's forecasts, in the order of `models`. */
  daily: DailyForecasts[];
}

export interface BacktestPlan extends PeriodDesign {
  data: Observed;
  models: string[];
  areNamed: boolean;
  /** Whether each tested figure is for one day. */
  isDaily: boolean;
}

/** How many returns the first fit has. */
export const firstFitLength = (length: number, { train = 0.7, window = Infinity }: BacktestOptions): number =>
  Math.min(splitAt(length, train).train, window);

/** What is known of a backtest's days and models, beyond the caller's options. */
export interface Circumstances {
  /** Returns with no dates are taken to be daily. */
  dates?: Float64Array | null;
  /** The models to test if none is named, where they are not the evaluator's own. */
  usual?: string[];
}

export function planBacktest(
  data: Observed,
  options: BacktestOptions,
  { dates, usual }: Circumstances = {},
): BacktestPlan {
  demandModelOptions(options);
  const { train: share = 0.7, window, levels = RISK_LEVELS, horizon = 1, seed = 1 } = options;
  if (window !== undefined) demandCount(window, "The window", MIN_TRAINING_RETURNS);
  const history = { length: firstFitLength(data.returns.length, options), isDaily: areDaily(dates) };
  const own = ownIn(options);
  const ofData = data.book ? usualBookModels(history, data.book.length) : usualModels(history);
  const unnamed = usual ?? [...ofData, ...ownModels(own)];
  const models = distinctModels(options.models ?? unnamed, data.book !== undefined, own);
  demandBookServes(data, models);
  demandLevels(levels);
  demand(models.length > 0 && levels.length > 0, "A backtest needs at least one model and one level.");
  demandStream(seed);
  demandCount(horizon, "The horizon", 1, 1000);
  pathsFor(levels, horizon);
  const series = data.returns;
  const { train, test } = splitAt(series.length, share);
  const { refit = defaultRefit(series.length, test) } = options;
  demandCount(refit, "The number of days between fits", 0);
  demandFittable(series.subarray(0, train));
  demandFittable(series);
  demand(
    test >= LEAST_TEST_DAYS,
    `A training share of ${share} leaves ${test} returns to test on, and a backtest needs ${LEAST_TEST_DAYS}.`,
  );
  demand(
    test >= LEAST_TEST_DAYS * horizon,
    `The ${test} test days hold ${Math.floor(test / horizon)} periods of ${horizon}, which are too few to judge: a backtest needs ${LEAST_TEST_DAYS}. Lower --train or --horizon.`,
  );
  for (const model of models) demandHorizon(model, { horizon, levels, periods: Math.floor(test / horizon) }, data.book);
  return {
    data,
    horizon,
    isDaily: horizon === 1 && areDaily(dates),
    models,
    areNamed: options.models !== undefined,
    schedule: { train, refit, window, horizon, ...modelOptionsIn(options) },
    levels: [...new Set(levels)].sort((a, b) => a - b),
    seed,
  };
}

/** One model's fits, of which a rejected one is null, and its forecasts. */
export interface WalkedModel {
  requested: string;
  fits: (Estimates | null)[];
  skipped: Skipped[];
  daily: DailyForecasts;
}

/** Over a horizon they are added up as the first model adds them. */
export function testedReturns(plan: BacktestPlan): Float64Array {
  const { data, schedule, horizon, models } = plan;
  return horizon === 1 ? data.returns.slice(schedule.train) : periodOutcomes(data, models[0], plan);
}

/** The rows of a file of forecasts are these from `first` on. With a horizon a row is a period, and has its last date. */
export function testedDays(plan: BacktestPlan, dates: Float64Array | null) {
  const { horizon, data, schedule } = plan;
  if (horizon === 1) return { returns: data.returns, dates, first: schedule.train };
  const returns = testedReturns(plan);
  return { returns, dates: dates && returns.map((_, k) => dates[schedule.train + (k + 1) * horizon - 1]), first: 0 };
}

export function forecastsOf(plan: BacktestPlan, fits: WalkedModel["fits"], onPeriod?: () => void): DailyForecasts {
  const { data, schedule, horizon, levels } = plan;
  if (horizon > 1) return periodForecasts(data, fits, plan, onPeriod);
  return dailyForecasts(testedReturns(plan), segmentsOf(data, fitDays(data.returns.length, schedule), fits), levels);
}

export function walkForward(plan: BacktestPlan, model: string, onStep?: () => void): WalkedModel {
  const { fit: first, skipped, warm } = firstFit(plan.data, model, plan.schedule);
  onStep?.();
  const fits = [first, ...refitsAfter(plan.data, first.model, plan.schedule, warm, onStep)];
  return { requested: model, fits, skipped, daily: forecastsOf(plan, fits, onStep) };
}

/** How often `walkForward` calls `onStep` for each model. */
export const stepsOf = (plan: BacktestPlan): number =>
  fitDays(plan.data.returns.length, plan.schedule).length + (plan.horizon > 1 ? testedReturns(plan).length : 0);

/** Several of the usual models can step down to the same one, which is then tested once, under its own name if it has that. */
export function distinctWalks({ areNamed }: BacktestPlan, walked: WalkedModel[]): WalkedModel[] {
  const modelOf = ({ fits }: WalkedModel): string => (fits[0] as Estimates).model;
  const keptFor = (model: string): WalkedModel | undefined =>
    walked.find((each) => each.requested === model && modelOf(each) === model) ??
    walked.find((each) => modelOf(each) === model);
  return areNamed ? walked : walked.filter((each) => keptFor(modelOf(each)) === each);
}

function incumbentOf({ models, areNamed }: BacktestPlan, walked: WalkedModel[]): number {
  const requested = areNamed ? models[0] : (usualIncumbent(models) ?? models[0]);
  return Math.max(
    0,
    walked.findIndex((each) => each.requested === requested),
  );
}

/** `walked` are distinct. */
export function concludeBacktest(plan: BacktestPlan, walked: WalkedModel[]): Backtest {
  const { data, schedule, levels, horizon } = plan;
  const testing = testedReturns(plan);
  const daily = walked.map((each) => each.daily);
  // These forecasts have all that any test needs.
  const assessments = assess(testing, daily, { ...plan, incumbent: incumbentOf(plan, walked) }) as Assessment[];
  const reports = walked.map(({ fits, requested, skipped }, m) => ({
    model: (fits[0] as Estimates).model,
    requested,
    skipped,
    refits: fits.length,
    rejectedRefits: fits.filter((fit) => fit === null).length,
    ...assessments[m],
    lastFit: openFit(fits.findLast(Boolean) as Estimates).brief(),
  }));
  const names = reports.map(({ model }) => model);
  const flags = [schedule.train > LONG_ENOUGH && "--train", horizon > 1 && "--horizon"].filter(Boolean);
  const remedy = `For more, give a longer history${flags.length > 0 ? `, or lower ${flags.join(" or ")}` : ""}.`;
  return {
    returns: data.returns.length,
    train: schedule.train,
    test: testing.length,
    horizon,
    refit: schedule.refit,
    window: schedule.window ?? null,
    models: reports,
    warnings: [
      ...daily.flatMap(({ variance }, m) => divergenceWarnings(names[m], variance, plan)),
      ...reports.flatMap(({ lastFit }) => badPrintsWarning(lastFit)).slice(0, 1),
      ...asynchronyWarnings(data, plan),
      ...shortfallWarnings(names, daily, levels),
      ...shortWarning(Math.min(schedule.train, schedule.window ?? Infinity)),
      ...fewPeriodsWarning(testing.length, levels, plan.isDaily ? "day" : "period", remedy),
    ],
    daily,
  };
}

export function runBacktest(plan: BacktestPlan, onStep?: () => void): Backtest {
  const walked = plan.models.map((model) => walkForward(plan, model, onStep));
  return concludeBacktest(plan, distinctWalks(plan, walked));
}

/**
 * Walks each model forward through the test days, refitting as it goes, and tests its forecasts. It is what `psf backtest` prints.
 * @example backtest(returns, { models: ["T-L", "EWMA"], refit: 250 }).models[0].passes
 */
export const backtest = (returns: Numbers, options: BacktestOptions = {}): Backtest =>
  runBacktest(planBacktest(observe(returns, options), options));

/**
 * Backtests a book's profit, with its exposures held throughout. The models may be DCCs.
 * @example backtestBook([{ name: "A", exposure: -2, returns }], { models: ["EWMA"] }).models[0].p
 */
export const backtestBook = (positions: readonly BookPosition[], options: BacktestOptions = {}): Backtest =>
  runBacktest(planBacktest(observeBook(positions, options), options));
