// Forecasts that were made anywhere else: their checks, and then the backtest's own tests.

import { demand, demandObject, type Warning } from "../errors.ts";
import { demandLevels } from "../forecast/next-day.ts";
import { demandAligned } from "../inference/tail-losses.ts";
import { demandStream } from "../numerics/random.ts";
import { correlation, differences, median, type Numbers, rootMeanSquare } from "../numerics/statistics.ts";
import { percent, significant } from "../text/numbers.ts";
import { type Assessment, assess, LEAST_TEST_DAYS, shortfallWarnings } from "./assess.ts";
import type { Forecasts } from "./level-tests.ts";

/** Each entry is the forecast for the return in the same place, made the day before. */
export interface OutsideForecasts {
  /** By level. A loss may be written as negative or as positive. */
  var: Record<string, Numbers>;
  es?: Record<string, Numbers>;
  /** The forecast distribution function at each return. */
  pit?: Numbers;
  variance?: Numbers;
  /** Beside the variance it gives QLIKE. */
  mean?: Numbers;
  logScore?: Numbers;
}

function asReturns(what: string, given: Record<string, Numbers>, returns: Numbers, notes: string[]): Forecasts["var"] {
  demandObject(given, `The ${what}`);
  const entries = Object.entries(given).map(([level, values]) => {
    demandLevels([Number(level)]);
    demandAligned({ returns, [`forecasts of ${what}`]: values }, LEAST_TEST_DAYS);
    const isLoss = median(values) > 0;
    if (isLoss) notes.push(`The ${what} is positive, so it was read as the size of a loss.`);
    return [Number(level), Float64Array.from(values, (value) => (isLoss ? -value : value))];
  });
  return Object.fromEntries(entries);
}

function checked(returns: Float64Array, given: OutsideForecasts, notes: string[]): Forecasts {
  demandObject(given, "The forecasts");
  const valueAtRisk = asReturns("value at risk", given.var, returns, notes);
  const es = asReturns("expected shortfall", given.es ?? {}, returns, notes);
  for (const [level, shortfall] of Object.entries(es)) {
    demand(level in valueAtRisk, `There is an expected shortfall at ${level}, but no value at risk.`);
    demand(
      shortfall.filter((each, t) => each > valueAtRisk[level][t]).length <= returns.length / 2,
      `The expected shortfall at ${percent(Number(level))}% is a smaller loss than the value at risk on most days. The two may be swapped, or be of different levels.`,
    );
  }
  const [pit, variance, mean, logScore] = (["pit", "variance", "mean", "logScore"] as const).map((name) => {
    const values = given[name];
    if (values !== undefined) demandAligned({ returns, [`values of ${name}`]: values });
    return values && Float64Array.from(values);
  });
  const qlike = mean && variance?.map((each, t) => Math.log(each) + (returns[t] - mean[t]) ** 2 / each);
  return { var: valueAtRisk, es, pit, variance, qlike, logScore };
}

/** A forecast moves most with the size of the return just before it. */
function misalignment(name: string, returns: Float64Array, valueAtRisk: Float64Array): Warning[] {
  const moves = differences(valueAtRisk.map((each) => Math.log(Math.abs(each)))).subarray(1);
  const sizes = returns.map(Math.abs);
  const [own, last, older] = [0, 1, 2].map((lag) => correlation(moves, sizes.subarray(2 - lag, sizes.length - lag)));
  if (!(Math.max(own, older) > Math.max(0.15, 4 / Math.sqrt(moves.length), 2 * last))) return [];
  const [how, which, remedy] =
    own > older ? ["early", "its own row, which it could not have known", "down"] : ["late", "two rows before", "up"];
  const message = `The forecasts of ${name} seem to be a day out of line with the returns: a day ${how}. Each responds most to the return of ${which}. If so, move them ${remedy} one row.`;
  return [{ kind: "alignment", message }];
}

function otherUnits(name: string, returns: Float64Array, valueAtRisk: Float64Array): Warning[] {
  const times = Math.abs(median(valueAtRisk)) / rootMeanSquare(returns);
  const message = `The value at risk of ${name} is ${significant(times, 2)} times the usual return, so the two may be in different units.`;
  return times > 30 || times < 0.1 ? [{ kind: "column", message }] : [];
}

function leftOut(name: string, { es, pit }: Forecasts, levels: number[]): string[] {
  const bare = levels.filter((level) => !es?.[level]);
  const where = bare.length < levels.length ? ` at ${bare.map((level) => `${percent(level)}%`).join(" and ")}` : "";
  return [
    ...(bare.length > 0
      ? [`Left out for ${name}, which has no expected shortfall${where}: the tests of how deep its losses go, and FZ0.`]
      : []),
    ...(pit
      ? []
      : [`Left out for ${name}, which has no PIT (each return's place in its forecast): Du and Escanciano's tests.`]),
  ];
}

const levelsOf = (forecasts: Forecasts): number[] =>
  Object.keys(forecasts.var)
    .map(Number)
    .sort((a, b) => a - b);

export function assessOutside(given: Numbers, models: [name: string, OutsideForecasts][], seed: number) {
  demandAligned({ returns: given }, LEAST_TEST_DAYS);
  demandStream(seed);
  const returns = Float64Array.from(given);
  const notes: string[] = [];
  const names = models.map(([name]) => name);
  const daily = models.map(([, forecasts]) => checked(returns, forecasts, notes));
  const levels = levelsOf(daily[0]);
  demand(levels.length > 0, "The forecasts need a value at risk at one level at least.");
  const odd = daily.findIndex((each) => String(levelsOf(each)) !== String(levels));
  demand(odd < 0, `${names[0]} and ${names[odd]} have different levels, so they cannot be ranked. Assess them apart.`);
  const suspicions = daily.flatMap((each, m) =>
    [misalignment, otherUnits].flatMap((check) => check(names[m], returns, each.var[levels[0]])),
  );
  return {
    levels,
    daily,
    models: assess(returns, daily, { levels, seed }).map((assessment, m) => ({ model: names[m], ...assessment })),
    notes: [...new Set(notes), ...daily.flatMap((each, m) => leftOut(names[m], each, levels))],
    warnings: [...suspicions, ...shortfallWarnings(names, daily, levels)],
  };
}

/**
 * The backtest's tests and verdict, for forecasts that were made anywhere. What they cannot support is null.
 * @example assessForecasts(returns, { var: { 0.01: returns.map(() => -2.5) } }).passes
 */
export function assessForecasts(
  returns: Numbers,
  forecasts: OutsideForecasts,
  options: { seed?: number } = {},
): Assessment<null> & { notes: string[]; warnings: Warning[] } {
  demandObject(options, "The options");
  const { models, notes, warnings } = assessOutside(returns, [["the model", forecasts]], options.seed ?? 1);
  const [{ model: _, ...assessment }] = models;
  return { ...assessment, notes, warnings };
}
