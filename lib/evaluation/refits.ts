// Walking forward: when each fit is made, and on which returns.
import { InputError } from "../errors.ts";
import { type Estimates, estimateModel, type ModelOptions, type WarmStart } from "../estimation/fit.ts";
import { fitOrStepDown, type Skipped } from "../estimation/step-down.ts";
import { parseModel } from "../models/names.ts";
import { range } from "../numerics/range.ts";

export interface RefitSchedule extends ModelOptions {
  /** The first day to forecast. */
  train: number;
  /** The days between fits. With 0 there is only the first. */
  refit: number;
  /** How many of the latest returns a fit uses. Without it, all. */
  window?: number;
}

/** A fit on a day uses only the returns before it. */
const sampleOn = (day: number, returns: Float64Array, { window = day }: RefitSchedule): Float64Array =>
  returns.subarray(Math.max(0, day - window), day);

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

export interface FirstFit {
  fit: Estimates & { warm: WarmStart };
  skipped: Skipped[];
}

export function firstFit(returns: Float64Array, model: string, schedule: RefitSchedule): FirstFit {
  const sample = sampleOn(schedule.train, returns, schedule);
  return fitOrStepDown(sample, model, schedule, (specification) => {
    const { estimates, warm } = estimateModel(sample, specification, schedule);
    return { ...estimates, warm };
  });
}

/** One run of refits. Each starts from the one before, and afresh if that fails. A rejected one is null. */
export function refitRun(
  returns: Float64Array,
  model: string,
  schedule: RefitSchedule,
  days: number[],
  first?: WarmStart,
): (Estimates | null)[] {
  const specification = parseModel(model);
  let warm = first;
  return days.map((day) => {
    const sample = sampleOn(day, returns, schedule);
    try {
      const quick = warm && estimateModel(sample, specification, schedule, { warmStart: warm });
      const found = quick?.estimates.accepted ? quick : estimateModel(sample, specification, schedule);
      if (!found.estimates.accepted) return null;
      warm = found.warm;
      return found.estimates;
    } catch (error) {
      // A window in which the price never moved.
      if (error instanceof InputError) return null;
      throw error;
    }
  });
}

/** Every refit after a first fit, in this thread. Only the first run can start from that fit. */
export const refitsAfter = (
  returns: Float64Array,
  model: string,
  schedule: RefitSchedule,
  first: WarmStart,
): (Estimates | null)[] =>
  refitRuns(returns.length, schedule).flatMap((days, k) =>
    refitRun(returns, model, schedule, days, k === 0 ? first : undefined),
  );
