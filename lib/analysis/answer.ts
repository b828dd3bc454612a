// A forecast as `psf forecast --json` gives it.

import type { BookForecast } from "../forecast/book.ts";
import { floorOf } from "../forecast/compounding.ts";
import { openFit } from "../forecast/families.ts";
import type { LatestForecast } from "../forecast/latest.ts";
import { formatDate } from "../text/dates.ts";
import type { Excluded } from "./book.ts";
import type { Review } from "./past.ts";
import { joinWarnings, type Returns } from "./returns.ts";

interface Circumstances {
  file: string;
  horizon: number;
  /** How many returns the model has seen since it was fitted. */
  filtered: number;
}

export function answerOf(
  source: Returns,
  { fit, warnings, ...forecast }: LatestForecast,
  { file, horizon, filtered }: Circumstances,
) {
  const { name, dates, returns, unit, measure, period, notes, dropped } = source;
  return {
    name,
    file,
    asOf: dates ? formatDate(dates[dates.length - 1]) : null,
    model: fit.model,
    horizon,
    volatility: Math.sqrt(forecast.variance),
    annualisedVolatility: Math.sqrt((forecast.variance * period.perYear) / horizon),
    ...forecast,
    explosive: warnings.some(({ kind }) => kind === "explosive"),
    unit,
    measure,
    period: period.name,
    periodsPerYear: period.perYear,
    returns: returns.length,
    fittedOn: fit.observations,
    filtered,
    estimates: fit.estimates,
    onBound: fit.onBound,
    ...(fit.regressors && { regressors: fit.regressors.map((regressor) => regressor.name) }),
    dropped,
    notes,
    warnings: joinWarnings(source.warnings, warnings),
  };
}

export function bookAnswerOf(source: Returns, found: BookForecast, circumstances: Circumstances) {
  const { fit, positions, sharesFrom, compounded, correlation } = found;
  const names = (source.data.book ?? []).map(({ name }) => name);
  const floor = floorOf(source.data);
  return {
    ...answerOf(source, found, circumstances),
    currency: source.currency ?? null,
    positions,
    sharesFrom,
    compounded,
    largestLoss: Number.isFinite(floor) ? -floor : null,
    correlation,
    margins: openFit(fit).margins.map((margin, i) => ({ name: names[i], ...margin })),
  };
}

export type Answer = ReturnType<typeof answerOf>;
export type BookAnswer = ReturnType<typeof bookAnswerOf> & Review & { excluded: Excluded[] };

/** A series that gave no forecast. */
export interface Failure {
  name: string;
  file: string;
  error: string;
  warnings: [];
}

export const isAnswer = (row: Answer | Failure): row is Answer => !("error" in row);
