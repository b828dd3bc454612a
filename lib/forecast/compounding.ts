// How a book's daily profits add up over several days. With x the exposures, N their sum and r the simple returns:
//   each position is held          Σ xᵢ·(Π(1 + rᵢₜ) − 1)
//   the book is held as one        N·(Π(1 + pₜ/N) − 1),   where every x has one sign
//   otherwise                      Σ pₜ

import type { Observed } from "../models/observed.ts";
import { mapped, sum } from "../numerics/statistics.ts";
import { type Risk, riskAt } from "./next-day.ts";
import { type Simulation, simulationOfDays } from "./simulation.ts";

/** 1 + r, where `whole` is a return of 100%. Nothing loses more than it is worth. */
export const growthBy = (r: number, whole: number): number => Math.max(0, 1 + r / whole);

const compounded = (returns: Float64Array, whole: number): number =>
  whole * (returns.reduce((worth, r) => worth * growthBy(r, whole), 1) - 1);

/** N in the units of the profit, if the book is all long or all short and its returns can be compounded. */
export function netValueOf({ book = [], whole }: Observed): number | undefined {
  const hasOneSign = book.every(({ exposure }) => exposure >= 0) || book.every(({ exposure }) => exposure <= 0);
  return whole && hasOneSign ? whole * sum(book.map(({ exposure }) => exposure)) : undefined;
}

/** The lowest profit that there can be: −N for a long book, and no limit for any other. */
export function floorOf(data: Observed): number {
  const net = netValueOf(data) ?? 0;
  return net > 0 ? -net : -Infinity;
}

/** The risk, cut off at that lowest profit. A model's law knows of no such limit. */
export function withinHolding(data: Observed, risk: Risk, levels: number[]): Risk {
  const floor = floorOf(data);
  return riskAt(levels, (level) => [Math.max(floor, risk.var[level]), Math.max(floor, risk.es[level])]);
}

/** What a model's total over some days is. */
export interface Accrual {
  isCompounded(data: Observed): boolean;
  over(days: Observed): number;
}

export const AS_ONE: Accrual = {
  isCompounded: (data) => netValueOf(data) !== undefined,
  over(days) {
    const net = netValueOf(days);
    return net === undefined ? sum(days.returns) : compounded(days.returns, net);
  },
};

export const BY_POSITION: Accrual = {
  isCompounded: ({ whole }) => whole !== undefined,
  over: ({ returns, book = [], whole }) =>
    whole ? sum(book.map(({ exposure, data }) => exposure * compounded(data.returns, whole))) : sum(returns),
};

/** A simulation of the profit, whose totals are those of `AS_ONE`. */
export function heldAsOne(simulation: Simulation, mean: number, data: Observed): Simulation {
  const net = netValueOf(data);
  if (net === undefined) return simulation;
  return simulationOfDays(simulation, function* (paths, draws) {
    const days = simulation.days(paths, draws);
    const worth = new Float64Array(paths).fill(1);
    for (let count = 1; ; count++) {
      const day = days.next().value;
      for (let p = 0; p < paths; p++) worth[p] *= growthBy(mean + day.returns[p], net);
      yield { ...day, totals: mapped(worth, (each) => net * (each - 1) - count * mean) };
    }
  });
}
