// Every loss and every test of several models' daily forecasts.

import { demand, type Warning } from "../errors.ts";
import { fz0Loss, quantileLoss } from "../inference/tail-losses.ts";
import { mean, pick } from "../numerics/statistics.ts";
import { percent } from "../text/numbers.ts";
import { calibrate } from "./calibration.ts";
import { daysWithLosses, type Forecasts, type TestsAtLevel, testsAt } from "./level-tests.ts";
import { type Ranking, rank } from "./ranking.ts";
import { type Verdict, verdictOn } from "./verdict.ts";

export const LEAST_TEST_DAYS = 10;

export interface LevelTests<Missing = never> extends TestsAtLevel<Missing> {
  fz0: number | Missing;
  /** Under FZ0, or under the quantile loss if a model has no shortfall. */
  standing: Ranking;
}

export interface Assessment<Missing = never> extends Verdict {
  qlike: number | Missing;
  log: number | Missing;
  /** Under QLIKE. */
  standing: Ranking | Missing;
  levels: Record<string, LevelTests<Missing>>;
}

export const shortfallWarnings = (names: string[], models: Forecasts[], levels: number[]): Warning[] =>
  models.flatMap(({ es }, m): Warning[] => {
    const level = Math.max(...levels);
    const count = es?.[level]?.filter((shortfall) => shortfall >= 0).length ?? 0;
    const message = `${names[m]} forecasts no loss even in its worst ${percent(level)}% of outcomes on ${count} of the test days, as happens when prices stand still. FZ0 is not defined there, so it leaves those days out for every model.`;
    return count > 0 ? [{ kind: "shortfall", message }] : [];
  });

function fz0Losses(returns: Float64Array, models: Forecasts[], level: number): (Float64Array | undefined)[] {
  const shortfalls = models.flatMap(({ es }) => (es?.[level] ? [es[level]] : []));
  if (shortfalls.length === 0) return models.map(() => undefined);
  const days = daysWithLosses(shortfalls);
  demand(
    days.length >= 2,
    `The expected shortfall at ${percent(level)}% is a gain on nearly every test day. Check that the series is one of returns, and that it moves.`,
  );
  return models.map(
    ({ var: valueAtRisk, es }) =>
      es?.[level] && fz0Loss(pick(returns, days), pick(valueAtRisk[level], days), pick(es[level], days), level),
  );
}

const areAllThere = (losses: (Float64Array | undefined)[]): losses is Float64Array[] => losses.every(Boolean);

export function assess(
  returns: Float64Array,
  models: Forecasts[],
  design: { levels: number[]; seed: number; horizon?: number },
): Assessment<null>[] {
  const { levels, seed } = design;
  const qlikes = models.map(({ qlike }) => qlike);
  const byQlike = areAllThere(qlikes) ? rank(qlikes, seed).rankings : undefined;
  const fz0 = levels.map((level) => fz0Losses(returns, models, level));
  const byTailLoss = fz0.map((losses, l) => {
    const ranked = areAllThere(losses)
      ? losses
      : models.map((each) => quantileLoss(returns, each.var[levels[l]], levels[l]));
    return rank(ranked, seed).rankings;
  });
  const meanOf = (losses?: Float64Array): number | null => (losses ? mean(losses) : null);
  return models.map((forecasts, m) => {
    const valueAtRisk = levels.map((level) => forecasts.var[level]);
    const { byLevel, adjusted } = calibrate(returns, valueAtRisk, {
      levels,
      seed,
      hasPit: forecasts.pit !== undefined,
    });
    const tests = levels.map((level, l): [number, LevelTests<null>] => [
      level,
      { ...testsAt(level, returns, forecasts, byLevel[l], design), fz0: meanOf(fz0[l][m]), standing: byTailLoss[l][m] },
    ]);
    return {
      qlike: meanOf(forecasts.qlike),
      log: meanOf(forecasts.logScore),
      standing: byQlike?.[m] ?? null,
      levels: Object.fromEntries(tests),
      ...verdictOn(tests, adjusted),
    };
  });
}
