// Forecasts beyond the next day, by simulation.

import { demand, demandCount, demandNumber, demandObject } from "../errors.ts";
import { demandRandom, type Random } from "../numerics/random.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import { drawsFrom } from "./draws.ts";
import {
  DEFAULT_LEVELS,
  demandLevels,
  type Forecast,
  type ForecastOptions,
  nextDay,
  type Risk,
  riskAt,
} from "./next-day.ts";
import { sampleRisk } from "./sample-risk.ts";
import type { Simulation } from "./simulation.ts";

/** Day `day`'s own variance and risk, and the risk of the sum of the returns up to it. */
export interface Step extends Forecast {
  cumulative: Risk;
}

export interface StepForecast extends Step {
  day: number;
  /** False if the model's expected variance is infinite by this day. `variance` and `es` are then the seed's noise. */
  varianceExists: boolean;
  /** The Monte Carlo standard error of each of those numbers. On day 1, which is exact, they are 0. */
  mcse: Step;
}

export interface HorizonOptions extends ForecastOptions {
  horizon: number;
  random: Random;
  /** Default 20,000, and more for a level below 0.1%. */
  paths?: number;
  /** Called after each day. */
  onDay?(): void;
}

const MOST_DRAWS = 2e9;
export const USUAL_PATHS = 20_000;
const MOST_PATHS = 1_000_000;
/** Paths beyond the value at risk: the fewest that give an estimate and its error, and how many to aim for. */
const TAIL_PATHS = { least: 20, wanted: 100 };

/** The number of paths that the smallest level needs. Throws if that level is out of reach. */
export function pathsFor(levels: number[], horizon: number): number {
  const level = Math.min(...levels);
  if (horizon === 1 || level * USUAL_PATHS >= TAIL_PATHS.least) return USUAL_PATHS;
  const smallest = TAIL_PATHS.wanted / MOST_PATHS;
  demand(
    level >= smallest,
    `A level of ${level} is too small for a horizon beyond one period, which is simulated: too few paths would reach it. Use a level of ${smallest} or more.`,
  );
  return Math.ceil(TAIL_PATHS.wanted / level);
}

/** Each day's forecast, and each path's demeaned total at the end. */
export function simulatePaths(
  simulation: Simulation,
  options: HorizonOptions,
): { steps: StepForecast[]; totals: Float64Array } {
  demandObject(options, "The options");
  const { horizon, random, levels = DEFAULT_LEVELS, mean: centre = 0 } = options;
  demandCount(horizon, "The horizon");
  demandLevels(levels);
  const { paths = pathsFor(levels, horizon) } = options;
  demandCount(paths, "The number of paths", 100);
  demand(
    horizon === 1 || paths * Math.min(...levels) >= 1,
    `${paths} paths are too few for a level of ${Math.min(...levels)}: none would reach it. Leave out paths.`,
  );
  demand(horizon * paths <= MOST_DRAWS, `${paths} paths of ${horizon} days are too many. Ask for fewer.`);
  demandRandom(random);
  demandNumber(centre, "The mean");
  const tomorrow = nextDay(simulation.density, simulation.logVariance, options);
  const varianceExists = simulation.varianceExists();
  const exact = riskAt(levels, () => [0, 0]);
  const days = simulation.days(paths, drawsFrom(random));
  let totals: Float64Array = new Float64Array(paths);
  const steps: StepForecast[] = [];
  for (let day = 1; day <= horizon; day++) {
    const { variances, returns, totals: soFar } = days.next().value;
    totals = soFar;
    options.onDay?.();
    if (day === 1) {
      const cumulative = { var: tomorrow.var, es: tomorrow.es };
      steps.push({
        day,
        varianceExists: true,
        ...tomorrow,
        cumulative,
        mcse: { variance: 0, ...exact, cumulative: exact },
      });
      continue;
    }
    const daily = sampleRisk(returns, centre, levels);
    const summed = sampleRisk(totals, day * centre, levels);
    const mcse = {
      variance: standardDeviation(variances) / Math.sqrt(paths),
      ...daily.error(),
      cumulative: summed.error(),
    };
    steps.push({ day, varianceExists, variance: mean(variances), ...daily.risk, cumulative: summed.risk, mcse });
  }
  return { steps, totals };
}

export const simulateSteps = (simulation: Simulation, options: HorizonOptions): StepForecast[] =>
  simulatePaths(simulation, options).steps;
