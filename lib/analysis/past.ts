// What the days before a forecast say of it: its own past, the worst days, and historical simulation beside it.

import { pastForecasts } from "../evaluation/daily.ts";
import { floorOf, withinHolding } from "../forecast/compounding.ts";
import { familyOf, openFit } from "../forecast/families.ts";
import type { FittedModel } from "../forecast/fitted-model.ts";
import type { LatestFit, Resumed } from "../forecast/latest.ts";
import { nextDay, type Risk, simpleReturn, simpleRisk } from "../forecast/next-day.ts";
import { HISTORICAL } from "../models/names.ts";
import { daysBetween, type Observed } from "../models/observed.ts";
import { range } from "../numerics/range.ts";
import { mapped } from "../numerics/statistics.ts";
import { formatDate } from "../text/dates.ts";
import type { Returns } from "./returns.ts";

const WORST_DAYS = 5;

/** Every figure is for one period and today's exposures. From prices they are simple returns, which is what is lost. */
export interface Review {
  /** The next period's risk, whatever the horizon. */
  next: Risk;
  /** The last period's forecast, as of the close before it, and its outcome. Null if a loaded model cannot go back to it. */
  previous: (Risk & { asOf: string | null; profit: number }) | null;
  /** `period` counts from 1. */
  worst: { date: string | null; period: number; profit: number }[];
  /** By historical simulation. Null if its days never moved. */
  historical: (Risk & { window: number }) | null;
}

/** The last periods, each with the value at risk that today's estimates give it. */
export interface Past extends Review, Pick<Returns, "dates" | "returns" | "unit"> {
  var: Record<string, Float64Array>;
}

export interface Fitted {
  fit: LatestFit;
  /** The saved fit that it was filtered from, if any. */
  saved?: Resumed & { filtered: number };
}

function riskAfter(model: FittedModel, { data, measure }: Returns, levels: number[]): Risk {
  const law = model.nextLaw(data);
  if (measure === "log returns") return simpleRisk(law, levels);
  return withinHolding(data, nextDay(law.density, law.logVariance, { levels, mean: law.mean }), levels);
}

/** The model at the close before the last. Without all the days that it has seen, it can only go on from its saved state. */
function beforeLastDay(data: Observed, { fit, saved }: Fitted): FittedModel | undefined {
  const last = data.returns.length - 1;
  if (saved && saved.seen <= last) return openFit(saved.fit).filter(daysBetween(data, saved.seen, last)).after;
  const hasEveryDay = !saved || data.returns.length >= fit.observations + saved.filtered;
  return hasEveryDay
    ? openFit(fit)
        .fromFirstDay()
        .filter(daysBetween(data, 0, last)).after
    : undefined;
}

function historicalRisk(source: Returns, levels: number[]): Review["historical"] {
  const { fit, usualWindow = Infinity } = familyOf(HISTORICAL);
  const days = source.returns.subarray(-usualWindow);
  if (days.every((each) => each === days[0])) return null;
  return { window: days.length, ...riskAfter(openFit(fit(source.data, HISTORICAL, {}).fit), source, levels) };
}

const asProfits = (values: Float64Array, { measure }: Returns): Float64Array =>
  measure === "log returns" ? mapped(values, simpleReturn) : values.slice();

export function reviewOf(source: Returns, fitted: Fitted, levels: number[]): Review {
  const { dates, data } = source;
  const profits = asProfits(source.returns, source);
  const last = profits.length - 1;
  const dateOf = (day: number): string | null => dates && formatDate(dates[day]);
  const earlier = beforeLastDay(data, fitted);
  const worstFirst = range(profits.length).sort((a, b) => profits[a] - profits[b]);
  return {
    next: riskAfter(openFit(fitted.fit), source, levels),
    previous: earlier ? { asOf: dateOf(last - 1), ...riskAfter(earlier, source, levels), profit: profits[last] } : null,
    worst: worstFirst.slice(0, WORST_DAYS).map((day) => ({ date: dateOf(day), period: day + 1, profit: profits[day] })),
    historical: historicalRisk(source, levels),
  };
}

export type Span = "year" | "all";

/** So that a year of months is not a chart of twelve points, nor one of minutes a solid block. */
const YEAR_POINTS = { least: 60, most: 366 };

export function pastOf(source: Returns, fit: LatestFit, review: Review, levels: number[], span: Span): Past {
  const { returns, dates, period, data, unit } = source;
  const year = Math.min(YEAR_POINTS.most, Math.max(YEAR_POINTS.least, Math.round(period.perYear)));
  const from = span === "all" ? 0 : Math.max(0, returns.length - year);
  const daily = pastForecasts(data, fit, levels);
  const floor = floorOf(data);
  const shown = (values: Float64Array): Float64Array => asProfits(values.subarray(from), source);
  return {
    ...review,
    unit,
    dates: dates?.slice(from) ?? null,
    returns: shown(returns),
    var: Object.fromEntries(levels.map((level) => [level, shown(daily.var[level]).map((v) => Math.max(floor, v))])),
  };
}
