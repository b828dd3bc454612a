import { demandCount, demandProbability } from "../errors.ts";
import type { Random } from "../numerics/random.ts";
import { mean, quantileOfSorted, sorted } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";
import type { Density } from "../scoring/density.ts";
import type { Garch } from "./garch.ts";
import { type Coefficients, nextState, stationaryLevel } from "./recursion.ts";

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

function riskAt(levels: number[], tail: (level: number) => [valueAtRisk: number, shortfall: number]): Risk {
  const risk: Risk = { var: {}, es: {} };
  for (const level of levels) {
    demandProbability(level, "The VaR level");
    [risk.var[level], risk.es[level]] = tail(level);
  }
  return risk;
}

/** One day ahead, in closed form, given that day's log variance. */
export function forecast(density: Density, logVariance: number, options: ForecastOptions = {}): Forecast {
  const { levels = DEFAULT_LEVELS, mean: centre = 0 } = options;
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

export const filterDynamics = (cell: Cell, coefficients: Coefficients): Dynamics => ({
  density: cell.density,
  next: (lambda, y) => nextState(cell, coefficients, lambda, y),
});

export const garchDynamics = (density: Density, { omega, a, b }: Garch): Dynamics => ({
  density,
  next: (lambda, y) => Math.log(omega + a * y * y + b * Math.exp(lambda)),
});

/** Day `day`'s own variance and risk, and the risk of the sum of the returns up to it. */
export interface StepForecast extends Forecast {
  day: number;
  cumulative: Risk;
}

export interface HorizonOptions extends ForecastOptions {
  horizon: number;
  random: Random;
  /** Default 20,000. */
  paths?: number;
}

/** Each of the next `horizon` days, given tomorrow's log variance. The first is exact and the rest are simulated. */
export function forecastHorizon(dynamics: Dynamics, logVariance: number, options: HorizonOptions): StepForecast[] {
  const { horizon, random, paths = 20_000, levels = DEFAULT_LEVELS, mean: centre = 0 } = options;
  demandCount(horizon, "The horizon");
  demandCount(paths, "The number of paths", 100);
  const sampleRisk = (values: Float64Array, shift: number): Risk => {
    const ascending = sorted(values);
    return riskAt(levels, (level) => [
      shift + quantileOfSorted(ascending, level),
      shift + mean(ascending.subarray(0, Math.ceil(level * paths))),
    ]);
  };
  const states = new Float64Array(paths).fill(logVariance);
  const [returns, totals] = [new Float64Array(paths), new Float64Array(paths)];
  const tomorrow = forecast(dynamics.density, logVariance, options);
  const steps: StepForecast[] = [];
  for (let day = 1; day <= horizon; day++) {
    const variance = mean(states.map(Math.exp));
    dynamics.density.sample(random, returns);
    for (let i = 0; i < paths; i++) {
      returns[i] *= Math.exp(states[i] / 2);
      totals[i] += returns[i];
      states[i] = dynamics.next(states[i], returns[i]);
    }
    if (day === 1) steps.push({ day, ...tomorrow, cumulative: { var: tomorrow.var, es: tomorrow.es } });
    else steps.push({ day, variance, ...sampleRisk(returns, centre), cumulative: sampleRisk(totals, day * centre) });
  }
  return steps;
}

/** Returns from the filter taken as the true model, with the log variance of each. It starts at ω/(1 − φ). */
export function simulate(
  cell: Cell,
  coefficients: Coefficients,
  days: number,
  random: Random,
): { returns: Float64Array; logVariance: Float64Array } {
  demandCount(days, "The number of days");
  const returns = cell.density.sample(random, new Float64Array(days));
  const logVariance = new Float64Array(days);
  for (let t = 0, lambda = stationaryLevel(coefficients); t < days; t++) {
    logVariance[t] = lambda;
    returns[t] *= Math.exp(lambda / 2);
    lambda = nextState(cell, coefficients, lambda, returns[t]);
  }
  return { returns, logVariance };
}
