// The Model Confidence Set of Hansen, Lunde and Nason (2011), with the same draws at every step.
import { demand, demandObject, demandProbability, quoted } from "../errors.ts";
import { range } from "../numerics/range.ts";
import { dividedBy, type Numbers, rootMeanSquare } from "../numerics/statistics.ts";
import { bootstrapMeans, combine, type Resampled, type Resamples, tailProbability } from "./bootstrap.ts";

/** "range" studentises every pair of models. "max" is T_max, which sets each against the average of those left. */
export type McsStatistic = "range" | "max";
export const MCS_STATISTICS: McsStatistic[] = ["range", "max"];

export interface ConfidenceSet {
  /** The models in the set, in their original order. */
  members: string[];
  /** Each model's MCS p-value: it is in every set whose level is above 1 − p. */
  pValues: Record<string, number>;
  /** The p-value of the first test that did not reject, or 1 if a single model is left. */
  terminalP: number;
}

export interface McsOptions {
  /** Default 0.9. */
  level?: number;
  /** Default "range". */
  statistic?: McsStatistic;
}

/** A contrast in units of its own bootstrap standard error. Below `noise` a difference is taken to be rounding. */
function studentise({ estimate, deviations }: Resampled, noise: number): Resampled {
  const error = rootMeanSquare(deviations);
  if (error > noise) return { estimate: estimate / error, deviations: dividedBy(deviations, error) };
  const certain = Math.abs(estimate) > noise ? Math.sign(estimate) * Infinity : 0;
  return { estimate: certain, deviations: new Float64Array(deviations.length) };
}

type Contrast = Resampled & { model: number };

/** For the models still in: each contrast, and the model that a positive value speaks against. */
function contrastsOf(means: Resampled[], statistic: McsStatistic): (alive: number[]) => Contrast[] {
  const sizeOf = ({ estimate, deviations }: Resampled): number => Math.abs(estimate) + rootMeanSquare(deviations);
  const sizes = means.map(sizeOf);
  const against = (model: number, other: Resampled, otherSize: number): Contrast => {
    const difference = combine(means[model], other, (a, b) => a - b);
    return { model, ...studentise(difference, 1e-13 * (sizes[model] + otherSize)) };
  };
  if (statistic === "range") {
    const pairs = means.map((_, i) => means.map((other, j) => against(i, other, sizes[j])));
    return (alive) => alive.flatMap((i) => alive.filter((j) => j !== i).map((j) => pairs[i][j]));
  }
  return (alive) => {
    const total = alive.map((i) => means[i]).reduce((sum, next) => combine(sum, next, (a, b) => a + b));
    const average = combine(total, total, (sum) => sum / alive.length);
    return alive.map((i) => against(i, average, sizeOf(average)));
  };
}

function raiseTo(maxima: Float64Array, values: Float64Array): void {
  for (let draw = 0; draw < maxima.length; draw++) if (values[draw] > maxima[draw]) maxima[draw] = values[draw];
}

/** The set from each model's resampled mean loss, which may be a panel's. */
export function confidenceSetOfMeans(names: string[], means: Resampled[], options: McsOptions = {}): ConfidenceSet {
  const { level = 0.9, statistic = "range" } = options;
  demand(names.length > 0, "A Model Confidence Set needs at least one model.");
  demand(MCS_STATISTICS.includes(statistic), `The MCS statistic is "range" or "max", not ${quoted(statistic)}.`);
  demandProbability(level, "The confidence level");
  const contrastsAmong = contrastsOf(means, statistic);
  const p = names.map(() => 1);
  let running = 0;
  for (let alive = range(names.length); alive.length > 1; ) {
    const contrasts = contrastsAmong(alive);
    const worst = contrasts.reduce((a, b) => (b.estimate > a.estimate ? b : a));
    const maxima = new Float64Array(worst.deviations.length);
    for (const { deviations } of contrasts) raiseTo(maxima, deviations);
    running = Math.max(running, tailProbability(maxima, worst.estimate));
    p[worst.model] = running;
    alive = alive.filter((model) => model !== worst.model);
  }
  const isIn = (value: number): boolean => value === 1 || value > 1 - level + 1e-12;
  return {
    members: names.filter((_, i) => isIn(p[i])),
    pValues: Object.fromEntries(names.map((name, i) => [name, p[i]])),
    terminalP: Math.min(1, ...p.filter(isIn)),
  };
}

/**
 * The models that cannot be told from the best, given each one's daily losses.
 * @example modelConfidenceSet({ mine: returns.map(Math.abs), rival: returns.map((y) => y * y) }, { resamples })
 */
export function modelConfidenceSet(
  losses: Record<string, Numbers>,
  options: McsOptions & { resamples: Resamples },
): ConfidenceSet {
  demandObject(losses, "The losses");
  demandObject(options, "The options");
  return confidenceSetOfMeans(Object.keys(losses), bootstrapMeans(Object.values(losses), options.resamples), options);
}
