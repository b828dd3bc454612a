import { demand, demandNumber, demandObject, demandProbability } from "../errors.ts";
import { type Cell, demandCell } from "../scoring/cell.ts";
import { type Density, demandDensity } from "../scoring/density.ts";
import { demandGarch, type Garch } from "./garch.ts";
import { type Coefficients, demandCoefficients, nextState } from "./recursion.ts";

/** Value at risk and expected shortfall are returns, so a loss is negative. Both are keyed by level. */
export interface Risk {
  var: Record<string, number>;
  es: Record<string, number>;
}

export interface Forecast extends Risk {
  variance: number;
}

export interface ForecastOptions {
  /** Default 1% and 5%. */
  levels?: number[];
  /** The daily mean that was taken out of the returns. It is put back into VaR and expected shortfall. */
  mean?: number;
}

export const DEFAULT_LEVELS = [0.01, 0.05];

export function demandLevels(levels: number[]): void {
  demand(Array.isArray(levels), "The levels must be an array, such as [0.01, 0.05].");
  for (const level of levels) {
    demandProbability(level, "The VaR level");
    const meant = Number((1 - level).toPrecision(10));
    demand(level <= 0.5, `A level is the probability of the lower tail, so at most 0.5. For ${level}, write ${meant}.`);
  }
}

export function riskAt(levels: number[], tail: (level: number) => [valueAtRisk: number, shortfall: number]): Risk {
  const risk: Risk = { var: {}, es: {} };
  demandLevels(levels);
  for (const level of levels) [risk.var[level], risk.es[level]] = tail(level);
  return risk;
}

export function forecast(density: Density, logVariance: number, options: ForecastOptions = {}): Forecast {
  demandDensity(density);
  demandNumber(logVariance, "The log variance");
  demandObject(options, "The options");
  const { levels = DEFAULT_LEVELS, mean: centre = 0 } = options;
  demandNumber(centre, "The mean");
  const sd = Math.exp(logVariance / 2);
  const risk = riskAt(levels, (level) => {
    const quantile = density.quantile(level);
    return [centre + sd * quantile, centre - (sd * density.partialMean(quantile)) / level];
  });
  return { variance: sd * sd, ...risk };
}

/** A model as a generator of data: its innovations, and how a return moves its log variance. */
export interface Dynamics {
  density: Density;
  next(logVariance: number, y: number): number;
}

export function filterDynamics(cell: Cell, coefficients: Coefficients): Dynamics {
  demandCell(cell);
  demandCoefficients(coefficients);
  return { density: cell.density, next: (lambda, y) => nextState(cell, coefficients, lambda, y) };
}

export function garchDynamics(density: Density, garch: Garch): Dynamics {
  demandDensity(density);
  demandGarch(garch);
  const { omega, a, b } = garch;
  return { density, next: (lambda, y) => Math.log(omega + a * y * y + b * Math.exp(lambda)) };
}

/** Any model as the forecaster sees it. Its state is `size` numbers, which lie in an array from `at` on. */
export interface Filter {
  density: Density;
  size: number;
  logVariance(states: Float64Array, at: number): number;
  advance(states: Float64Array, at: number, y: number): void;
}

export const asFilter = (dynamics: Dynamics): Filter => ({
  density: dynamics.density,
  size: 1,
  logVariance: (states, at) => states[at],
  advance(states, at, y) {
    states[at] = Number.isFinite(y) ? dynamics.next(states[at], y) : Infinity;
  },
});
