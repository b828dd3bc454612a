// Beyond one day a long book is forecast as a price is, from a second fit: to its log growth g = N·log(1 + p/N).
// The fit to the profit p would compound two faults. Its heavy tails let a day lose more than the book holds, and its
// mean includes half of the sample's variance, which after a wild past is too much for calm days.

import { demand, inContext } from "../errors.ts";
import type { Estimates, WarmStart } from "../estimation/fit.ts";
import { parseModel } from "../models/names.ts";
import type { Observed } from "../models/observed.ts";
import { mapped } from "../numerics/statistics.ts";
import { floorOf, growthBy } from "./compounding.ts";
import { type Family, type FitOptions, type FittedModel, type Refit, refitOrRestart } from "./fitted-model.ts";
import type { Simulation } from "./simulation.ts";

type ProfitFit = Estimates & { growth?: Estimates };

/** Stands in for a day that loses everything, whose log growth is not finite. */
const LEAST_GROWTH = 1e-6;

/** N, which is infinite unless the book is all long. */
const worthOf = (data: Observed): number => -floorOf(data);

/** It has no `whole`, since log growth adds up. */
function logGrowthOf(data: Observed): Observed {
  const worth = worthOf(data);
  const returns = mapped(data.returns, (profit) => worth * Math.log(Math.max(LEAST_GROWTH, growthBy(profit, worth))));
  return { ...data, returns, whole: undefined };
}

/** The next day's law stays that of the profit, so that it is the same at every horizon. */
function simulatedProfits(profit: FittedModel, growth: FittedModel, seen: Observed): Simulation {
  const worth = worthOf(seen);
  const { density, logVariance } = profit.simulation(seen);
  const inLogs = growth.simulation(logGrowthOf(seen));
  const demeanedProfits = (demeanedGrowth: Float64Array, days: number): Float64Array =>
    mapped(demeanedGrowth, (g) => worth * Math.expm1((g + days * growth.fit.mean) / worth) - days * profit.fit.mean);
  return {
    density,
    logVariance,
    varianceExists: inLogs.varianceExists,
    *days(paths, draws) {
      const days = inLogs.days(paths, draws);
      for (let count = 1; ; count++) {
        const { variances, returns, totals } = days.next().value;
        yield { variances, returns: demeanedProfits(returns, 1), totals: demeanedProfits(totals, count) };
      }
    },
    sum(paths, draws, horizon) {
      const { variances, returns } = inLogs.sum(paths, draws, horizon);
      return { variances, returns: demeanedProfits(returns, horizon) };
    },
  };
}

function joined(profit: FittedModel, growth: FittedModel): FittedModel {
  const fit: ProfitFit = { ...profit.fit, growth: growth.fit };
  return {
    ...profit,
    fit,
    filter(days) {
      const { segments, after } = profit.filter(days);
      return { segments, after: joined(after, growth.filter(logGrowthOf(days)).after) };
    },
    simulation: (seen) => simulatedProfits(profit, growth, seen),
    snapshot: () => fit,
    brief: () => fit,
    fromFirstDay: () => joined(profit.fromFirstDay(), growth.fromFirstDay()),
  };
}

/** A saved fit may be asked for any horizon. A Gaussian whose mean is taken as zero has neither fault. */
function needsGrowth(data: Observed, fit: Estimates, { horizon = 1, inFull }: FitOptions): boolean {
  const isSound = fit.mean === 0 && parseModel(fit.model).base.density === "G";
  return worthOf(data) < Infinity && (horizon > 1 || inFull === true) && fit.accepted && !isSound;
}

/** The family, with that second fit where it is needed. If it is rejected, the fit to the profit is compounded. */
export function withLogGrowth(family: Family): Family {
  function withSecondFit(data: Observed, first: Refit, options: FitOptions, start?: WarmStart): Refit {
    if (!needsGrowth(data, first.estimates, options)) return first;
    const second = refitOrRestart(family, logGrowthOf(data), first.estimates.model, options, start);
    if (!second.estimates.accepted) return first;
    const estimates: ProfitFit = { ...first.estimates, growth: second.estimates };
    return { estimates, warm: first.warm && { ...first.warm, growth: second.warm } };
  }

  return {
    ...family,
    fit(data, name, options) {
      const { fit, skipped, warm } = family.fit(data, name, options);
      const both = withSecondFit(data, { estimates: fit, warm }, options);
      return { fit: both.estimates, skipped, warm: both.warm };
    },
    refit: (data, name, options, warm) =>
      withSecondFit(data, family.refit(data, name, options, warm), options, warm?.growth),
    open: (fit: ProfitFit) => (fit.growth ? joined(family.open(fit), family.open(fit.growth)) : family.open(fit)),
    assertCouldBeFitted(fit: ProfitFit, series) {
      family.assertCouldBeFitted(fit, series);
      if (!fit.growth) return;
      demand(fit.growth.model === fit.model, `its growth is fitted by ${fit.growth.model}, and not by ${fit.model}.`);
      try {
        family.assertCouldBeFitted(fit.growth, series);
      } catch (error) {
        throw inContext('the fit under "growth"', error);
      }
    },
  };
}
