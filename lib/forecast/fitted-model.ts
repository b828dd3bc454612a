// What the forecaster, the evaluator and the saved files ask of a model, whatever its family.

import type { Estimates, ModelOptions, WarmStart } from "../estimation/fit.ts";
import type { Skipped } from "../estimation/step-down.ts";
import type { Observed } from "../models/observed.ts";
import type { Accrual } from "./compounding.ts";
import type { Law, Predictive } from "./next-day.ts";
import type { Simulation } from "./simulation.ts";

/** Some days in a row under one density and one mean, with the log variance of each. */
export interface Segment<Z = Predictive> {
  density: Z;
  mean: number;
  path: Float64Array;
}

export interface Margin {
  model: string;
  estimates: Record<string, number>;
  skipped: Skipped[];
}

/** A fit, with its state at the close of some day. A book's exposures come with each call's data. */
export interface FittedModel {
  /** The estimates and the state, as plain data. */
  fit: Estimates;
  /** Filters the days that follow. The segments are the forecasts of each of those days, and of the day after the last. */
  filter(days: Observed): { segments: Iterable<Segment>; after: FittedModel };
  nextLaw(seen: Observed): Law;
  /** A model that resamples takes its days from its snapshot, or failing that from `seen`. */
  simulation(seen: Observed): Simulation;
  /** The fit, with all that its forecasts will need once the days that it was fitted on are gone. */
  snapshot(fittedDays: Observed): Estimates;
  /** Whether it resamples days of which it has no snapshot. */
  lacksResampledDays: boolean;
  /** The same estimates, with the state that they had before the first day. */
  fromFirstDay(): FittedModel;
  /** Each position's part of the next day's variance and of its mean, if the model has a covariance of its own. */
  partsOfNextDay?(seen: Observed): { variances: Float64Array; means: number[] };
  /** The dynamics of the correlations and the model of each series, if it has those. */
  correlation: Record<string, number> | null;
  margins: Margin[];
  /** The fit that reads the ranges, measure and regressors of a book's i-th series. */
  fitOfSeries(i: number): Estimates;
  /** Tomorrow's volatility against today's return, if one return is all that it reads. */
  newsImpact?(): { x: number; y: number }[];
  /** The fit without anything that would swamp a report. */
  brief(): Estimates;
}

export interface FirstFit {
  fit: Estimates;
  /** The models that were passed over on the way to this one. */
  skipped: Skipped[];
  warm?: WarmStart;
}

export interface Refit {
  estimates: Estimates;
  warm?: WarmStart;
}

export interface FitOptions extends ModelOptions {
  /** Adds any standard errors and tests of the residuals. */
  inFull?: boolean;
  /** The most returns that a fit is given. */
  window?: number;
  /** The days that its forecasts will span. Default 1. */
  horizon?: number;
}

/** How much is to be simulated. */
export interface Workload {
  horizon: number;
  paths: number;
  positions: number;
  /** How many forecasts are made. */
  periods: number;
}

export interface Family {
  /** Whether it models each series of a book, and so serves any sizes, or the book's profit alone. */
  modelsEachSeries: boolean;
  accrual: Accrual;
  /** The window that it takes unasked. By default it takes every day. */
  usualWindow?: number;
  /** Throws if it cannot simulate so much. */
  demandWorkload?(name: string, workload: Workload): void;
  /** The named model, or a simpler one of the family. */
  fit(data: Observed, name: string, options: FitOptions): FirstFit;
  /** The named model and no other. */
  refit(data: Observed, name: string, options: FitOptions, warm?: WarmStart): Refit;
  open(fit: Estimates): FittedModel;
  /** Throws unless a fit that was read from a file could have been made, on this many series. */
  assertCouldBeFitted(fit: Estimates, series: number): void;
}

/** A refit from the warm start, or afresh if there is none or its fit is rejected. */
export function refitOrRestart(
  family: Family,
  data: Observed,
  name: string,
  options: FitOptions,
  warm?: WarmStart,
): Refit {
  const quick = warm && family.refit(data, name, options, warm);
  return quick?.estimates.accepted ? quick : family.refit(data, name, options);
}
