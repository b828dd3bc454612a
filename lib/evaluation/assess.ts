// Every loss and every test of several models' daily forecasts.

import { demand, type Warning } from "../errors.ts";
import { holm } from "../inference/holm.ts";
import type { Test } from "../inference/residuals.ts";
import { acerbiSzekely, type DuEscanciano, duEscanciano, mcNeilFrey } from "../inference/shortfall-tests.ts";
import { fz0Loss, quantileLoss } from "../inference/tail-losses.ts";
import { dynamicQuantile, type TrafficLight, trafficLight } from "../inference/var-tests.ts";
import { createRandom } from "../numerics/random.ts";
import { range } from "../numerics/range.ts";
import { mean, pick } from "../numerics/statistics.ts";
import { percent } from "../text/numbers.ts";
import { coverageAt, type DailyForecasts } from "./daily.ts";
import { type Ranking, rank } from "./ranking.ts";

export interface LevelTests {
  hits: number;
  rate: number;
  fz0: number;
  quantile: number;
  kupiec: Test;
  christoffersen: { independence: Test; conditional: Test };
  dynamicQuantile: Test;
  duEscanciano: DuEscanciano;
  mcNeilFrey: Test;
  acerbiSzekely: number;
  trafficLight: TrafficLight;
  /** Under FZ0. */
  standing: Ranking;
}

export interface Assessment {
  qlike: number;
  log: number;
  /** Under QLIKE. */
  standing: Ranking;
  levels: Record<string, LevelTests>;
  /** Whether no test rejects it at 5%, after Holm's adjustment over all its tests, and no traffic light is red. */
  passes: boolean;
  failures: string[];
}

const SIGNIFICANCE = 0.05;

/** FZ0 takes the log of the shortfall's size, so it compares the models on the days when each forecasts a loss. */
const daysWithLosses = (models: DailyForecasts[], level: number): number[] =>
  range(models[0].variance.length).filter((day) => models.every(({ es }) => es[level][day] < 0));

const onDays = (days: number[], returns: Float64Array, daily: DailyForecasts, level: number) =>
  [pick(returns, days), pick(daily.var[level], days), pick(daily.es[level], days)] as const;

export const shortfallWarnings = (names: string[], models: DailyForecasts[], levels: number[]): Warning[] =>
  models.flatMap((daily, m): Warning[] => {
    const level = Math.max(...levels);
    const count = daily.es[level].length - daysWithLosses([daily], level).length;
    const message = `${names[m]} forecasts no loss even in its worst ${percent(level)}% of outcomes on ${count} of the test days, as happens when prices stand still. FZ0 is not defined there, so it leaves those days out for every model.`;
    return count > 0 ? [{ kind: "shortfall", message }] : [];
  });

function testsAt(
  level: number,
  returns: Float64Array,
  daily: DailyForecasts,
  seed: number,
): Omit<LevelTests, "fz0" | "standing"> {
  const [valueAtRisk, shortfall] = [daily.var[level], daily.es[level]];
  const { isHit, ...coverage } = coverageAt(level, returns, daily);
  const volatility = daily.variance.map(Math.sqrt);
  return {
    ...coverage,
    quantile: mean(quantileLoss(returns, valueAtRisk, level)),
    dynamicQuantile: dynamicQuantile(returns, valueAtRisk, level),
    duEscanciano: duEscanciano(daily.pit, level),
    mcNeilFrey: mcNeilFrey(returns, valueAtRisk, shortfall, {
      volatility,
      random: createRandom(seed, `McNeil–Frey/${level}`),
    }),
    acerbiSzekely: acerbiSzekely(...onDays(daysWithLosses([daily], level), returns, daily, level), level),
    trafficLight: trafficLight(isHit, level),
  };
}

/** The tests that decide whether a model passes, with their p-values. */
export const pValuesOf = (tests: LevelTests): Record<string, number> => ({
  Kupiec: tests.kupiec.p,
  Christoffersen: tests.christoffersen.conditional.p,
  "dynamic quantile": tests.dynamicQuantile.p,
  "Du–Escanciano mean": tests.duEscanciano.unconditional.p,
  "Du–Escanciano clustering": tests.duEscanciano.conditional.p,
  "McNeil–Frey": tests.mcNeilFrey.p,
});

function failuresOf(levels: [number, LevelTests][]): string[] {
  const tests = levels.flatMap(([level, each]) =>
    Object.entries(pValuesOf(each)).map(([name, p]) => ({ name: `${name} at ${percent(level)}%`, p })),
  );
  const adjusted = holm(tests.map(({ p }) => p));
  const rejecting = tests.filter((_, i) => adjusted[i] <= SIGNIFICANCE).sort((a, b) => a.p - b.p);
  const red = levels
    .filter(([, each]) => each.trafficLight.zone === "red")
    .map(([level]) => `traffic light at ${percent(level)}%`);
  return [...red, ...rejecting.map(({ name }) => name)];
}

export function assess(returns: Float64Array, models: DailyForecasts[], levels: number[], seed: number): Assessment[] {
  const byQlike = rank(
    models.map(({ qlike }) => qlike),
    seed,
  ).rankings;
  const fz0 = levels.map((level) => {
    const days = daysWithLosses(models, level);
    demand(
      days.length >= 2,
      `The expected shortfall at ${percent(level)}% is a gain on nearly every test day. Check that the series is one of returns, and that it moves.`,
    );
    return models.map((daily) => fz0Loss(...onDays(days, returns, daily, level), level));
  });
  const byFz0 = fz0.map((losses) => rank(losses, seed).rankings);
  return models.map((daily, m) => {
    const tests = levels.map((level, l): [number, LevelTests] => [
      level,
      { ...testsAt(level, returns, daily, seed), fz0: mean(fz0[l][m]), standing: byFz0[l][m] },
    ]);
    const failures = failuresOf(tests);
    return {
      qlike: mean(daily.qlike),
      log: mean(daily.logScore),
      standing: byQlike[m],
      levels: Object.fromEntries(tests),
      passes: failures.length === 0,
      failures,
    };
  });
}
