// Losses of value at risk q and expected shortfall e. Both are returns, so both are negative.
import { demand, demandFinite, demandProbability, finite } from "../errors.ts";
import type { Numbers } from "../numerics/statistics.ts";

/** The series must be finite and of one length, which is returned. */
export function demandAligned(series: Record<string, Numbers>, least = 1): number {
  const entries = Object.entries(series);
  for (const [name, values] of entries) demandFinite(values, `The ${name}`);
  const [first, { length }] = entries[0];
  for (const [name, values] of entries) {
    demand(
      values.length === length,
      `There are ${length} ${first} but ${values.length} ${name}. Give one of each for every day.`,
    );
  }
  demand(length >= least, `This needs at least ${least} days, and there are ${length}.`);
  return length;
}

/** 1 on each day that the return fell below its value at risk. */
export const hitsOf = (returns: Numbers, valueAtRisk: Numbers): Float64Array =>
  new Float64Array(returns.length).map((_, t) => Number(returns[t] < valueAtRisk[t]));

/**
 * Each day's (p − I)(r − q), where I marks a hit.
 * @example quantileLoss(returns, returns.map(() => -2), 0.025)
 */
export function quantileLoss(returns: Numbers, valueAtRisk: Numbers, level: number): Float64Array {
  demandAligned({ returns, "values at risk": valueAtRisk });
  demandProbability(level, "The VaR level");
  return finite(
    hitsOf(returns, valueAtRisk).map((hit, t) => (level - hit) * (returns[t] - valueAtRisk[t])),
    "The loss",
  );
}

export function demandShortfalls(returns: Numbers, valueAtRisk: Numbers, shortfall: Numbers, level: number): void {
  demandAligned({ returns, "values at risk": valueAtRisk, shortfalls: shortfall });
  demandProbability(level, "The VaR level");
  const day = Array.from(shortfall).findIndex((e) => e >= 0);
  demand(
    day < 0,
    `An expected shortfall must be negative, but on day ${day + 1} it is ${shortfall[day]}. Check that the series is one of returns.`,
  );
}

/**
 * Each day's I·(r − q)/(p·e) + q/e + log(−e) − 1, the FZ0 loss of Patton, Ziegel and Chen (2019).
 * @example fz0Loss(returns, returns.map(() => -2), returns.map(() => -2.5), 0.025)
 */
export function fz0Loss(returns: Numbers, valueAtRisk: Numbers, shortfall: Numbers, level: number): Float64Array {
  demandShortfalls(returns, valueAtRisk, shortfall, level);
  const losses = hitsOf(returns, valueAtRisk).map((hit, t) => {
    const [q, e] = [valueAtRisk[t], shortfall[t]];
    return (hit * (returns[t] - q)) / (level * e) + q / e + Math.log(-e) - 1;
  });
  return finite(losses, "The loss");
}
