// Walking forward: when each fit is made, and on which returns.

import { InputError } from "../errors.ts";
import type { Estimates, WarmStart } from "../estimation/fit.ts";
import { familyOf } from "../forecast/families.ts";
import { type FirstFit, type FitOptions, refitOrRestart } from "../forecast/fitted-model.ts";
import { daysBetween, type Observed } from "../models/observed.ts";
import { range } from "../numerics/range.ts";

export interface RefitSchedule extends Omit<FitOptions, "inFull"> {
  /** The first day to forecast. */
  train: number;
  /** The days between fits. With 0 there is only the first. */
  refit: number;
}

/** A fit on a day uses only the returns before it. */
export const sampleOn = (day: number, data: Observed, { window = day }: RefitSchedule): Observed =>
  daysBetween(data, Math.max(0, day - window), day);

export const fitDays = (length: number, { train, refit }: RefitSchedule): number[] =>
  refit === 0 ? [train] : range(Math.ceil((length - train) / refit)).map((k) => train + k * refit);

/** A warm start follows one peak of the likelihood, so the search starts afresh once this share of the sample is new. */
const NEW_SHARE = 0.11;

/** The days of the refits, in runs that do not depend on one another, and so can go to any number of workers. */
export function refitRuns(length: number, schedule: RefitSchedule): number[][] {
  const days = fitDays(length, schedule);
  const perRun = Math.ceil((NEW_SHARE * Math.min(schedule.train, schedule.window ?? Infinity)) / (schedule.refit || 1));
  const runs = range(Math.ceil(days.length / perRun)).map((k) => days.slice(k * perRun, (k + 1) * perRun));
  return runs.with(0, runs[0].slice(1));
}

/** The model that stands in for one whose family has nothing simpler. */
const LAST_RESORT = "GARCH-T";

export function firstFit(data: Observed, model: string, schedule: RefitSchedule): FirstFit {
  const sample = sampleOn(schedule.train, data, schedule);
  const first = familyOf(model).fit(sample, model, schedule);
  if (first.fit.accepted || !familyOf(model).modelsEachSeries) return first;
  const standIn = familyOf(LAST_RESORT).fit(sample, LAST_RESORT, schedule);
  return { ...standIn, skipped: [{ model, reason: first.fit.reason ?? "" }, ...standIn.skipped] };
}

/** One run of refits. Each starts from the one before, and afresh if that fails. A rejected one is null. */
export function refitRun(
  data: Observed,
  model: string,
  schedule: RefitSchedule,
  days: number[],
  first?: WarmStart,
  onFit?: () => void,
): (Estimates | null)[] {
  let warm = first;
  return days.map((day) => {
    const sample = sampleOn(day, data, schedule);
    onFit?.();
    try {
      const found = refitOrRestart(familyOf(model), sample, model, schedule, warm);
      if (!found.estimates.accepted) return null;
      warm = found.warm;
      return found.estimates;
    } catch (error) {
      // A window in which the price, or a regressor, never moved.
      if (error instanceof InputError) return null;
      throw error;
    }
  });
}

/** Every refit after a first fit, in this thread. Only the first run can start from that fit. */
export const refitsAfter = (
  data: Observed,
  model: string,
  schedule: RefitSchedule,
  first: WarmStart | undefined,
  onFit?: () => void,
): (Estimates | null)[] =>
  refitRuns(data.returns.length, schedule).flatMap((days, k) =>
    refitRun(data, model, schedule, days, k === 0 ? first : undefined, onFit),
  );
