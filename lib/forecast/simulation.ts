// A model's coming days, on many paths or on one.

import { demandCount } from "../errors.ts";
import type { Filter, OnPaths, Paths } from "../models/filter.ts";
import { plainPaths } from "../models/paths.ts";
import { demandRandom, type Random, uniforms } from "../numerics/random.ts";
import { addScaled } from "../numerics/statistics.ts";
import type { Density } from "../scoring/density.ts";
import type { DayOfDraws, Draws } from "./draws.ts";

/** On every path: a day's variance and demeaned return, and the total up to that day less the days' means. */
export type SimulatedDay = OnPaths & { totals: Float64Array };

/** A model as it stands at the end of a day. */
export interface Simulation {
  density: Density;
  /** The next day's log variance. */
  logVariance: number;
  varianceExists(): boolean;
  /** The autocorrelation that the totals are corrected for, if they are. */
  asynchrony?: number;
  /** Each coming day. The arrays are reused. */
  days(paths: number, draws: Draws): Generator<SimulatedDay, never>;
  /** The sum of the variances over so many days, and the total of the returns. */
  sum(paths: number, draws: Draws, horizon: number): OnPaths;
}

/** Whether E[next variance] is finite, which it is if variance × density falls off faster than 1/z in both tails. */
export function hasExpectedVariance(filter: Filter, state: number[], density = filter.density): boolean {
  const volatility = Math.exp(filter.logVariance(Float64Array.from(state), 0) / 2);
  const logIntegrand = (z: number): number => {
    const next = Float64Array.from(state);
    filter.advance(next, 0, z * volatility);
    return filter.logVariance(next, 0) + density.logPdf(z) + Math.log(Math.abs(z));
  };
  return [-1, 1].every((side) => logIntegrand(side * 1e9) < logIntegrand(side * 1e8));
}

function gather(column: Float64Array, picks: Float64Array, out: Float64Array): void {
  const { length } = column;
  for (let i = 0; i < picks.length; i++) out[i] = column[(picks[i] * length) | 0];
}

/** For each uniform draw, the row that it picks from the fitted days. */
function resampled(
  fitted: DayOfDraws,
  picks: Float64Array,
  out = fitted.map(() => new Float64Array(picks.length)),
): DayOfDraws {
  for (const [k, column] of fitted.entries()) gather(column, picks, out[k]);
  return out;
}

export const pathsOf = (filter: Filter, state: number[]) => filter.compiledPaths?.(state) ?? plainPaths(filter, state);

export const emptyPaths = (count: number): OnPaths => ({
  variances: new Float64Array(count),
  returns: new Float64Array(count),
});

function sumOfDays(days: Iterator<SimulatedDay, never>, count: number, horizon: number): OnPaths {
  const sums = emptyPaths(count);
  for (let day = 0; day < horizon; day++) {
    const { variances, totals } = days.next().value;
    addScaled(sums.variances, 1, variances);
    sums.returns = totals;
  }
  return sums;
}

/** A simulation that has no quicker way to its sums than through its days. */
export const simulationOfDays = (first: Omit<Simulation, "days" | "sum">, days: Simulation["days"]): Simulation => ({
  ...first,
  days,
  sum: (paths, draws, horizon) => sumOfDays(days(paths, draws), paths, horizon),
});

/** Each day's shocks: drawn from the density, or for a model that reads a day's size, from its fitted days. */
function shockSource(filter: Filter, { key, shocksOf }: Paths, count: number, draws: Draws): () => DayOfDraws {
  const fittedDays = filter.fittedDays?.();
  if (!fittedDays)
    return draws.days(`${count} ${key}`, (random) => shocksOf(filter.density.sample(random, new Float64Array(count))));
  const fitted = shocksOf(fittedDays.residuals, fittedDays.sizes);
  const nextPicks = draws.days(`${count} uniforms`, (random) => [uniforms(random, count)]);
  const picked = fitted.map(() => new Float64Array(count));
  return () => resampled(fitted, nextPicks()[0], picked);
}

export function filterSimulation(filter: Filter, state: number[]): Simulation {
  const paths = pathsOf(filter, state);
  function* days(count: number, draws: Draws): Generator<SimulatedDay, never> {
    const nextShocks = shockSource(filter, paths, count, draws);
    const step = paths.start(count);
    const day = { ...emptyPaths(count), totals: new Float64Array(count) };
    for (;;) {
      step(nextShocks(), day);
      addScaled(day.totals, 1, day.returns);
      yield day;
    }
  }
  return {
    density: filter.density,
    logVariance: filter.logVariance(Float64Array.from(state), 0),
    varianceExists: () => filter.fittedDays !== undefined || hasExpectedVariance(filter, state),
    days,
    sum: (count, draws, horizon) =>
      paths.sum?.(count, horizon, shockSource(filter, paths, count, draws)) ??
      sumOfDays(days(count, draws), count, horizon),
  };
}

export function simulateFrom(
  filter: Filter,
  first: number[],
  days: number,
  random: Random,
): { returns: Float64Array; logVariance: Float64Array } {
  demandCount(days, "The number of days");
  demandRandom(random);
  const fitted = filter.fittedDays?.();
  const [returns, sizes] = fitted
    ? resampled([fitted.residuals, fitted.sizes], uniforms(random, days))
    : [filter.density.sample(random, new Float64Array(days))];
  const logVariance = new Float64Array(days);
  const state = Float64Array.from(first);
  for (let t = 0; t < days; t++) {
    logVariance[t] = filter.logVariance(state, 0);
    const sd = Math.exp(logVariance[t] / 2);
    returns[t] *= sd;
    filter.advance(state, 0, returns[t], sizes && [sd * sizes[t]]);
  }
  return { returns, logVariance };
}
