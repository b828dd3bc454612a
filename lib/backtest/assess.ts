// Every loss and every test of several models' daily forecasts.
import { resamplesFor } from "../compare/out-of-sample.ts";
import { christoffersen, kupiec } from "../inference/coverage.ts";
import { type DieboldMariano, dieboldMariano } from "../inference/diebold-mariano.ts";
import { holm } from "../inference/holm.ts";
import { modelConfidenceSet } from "../inference/mcs.ts";
import type { Test } from "../inference/residuals.ts";
import { acerbiSzekely, type DuEscanciano, duEscanciano, mcNeilFrey } from "../inference/shortfall-tests.ts";
import { fz0Loss, hitsOf, quantileLoss } from "../inference/tail-losses.ts";
import { dynamicQuantile, type TrafficLight, trafficLight } from "../inference/var-tests.ts";
import { createRandom } from "../numerics/random.ts";
import { mean, sum } from "../numerics/statistics.ts";
import { percent } from "../text/percent.ts";
import type { DailyForecasts } from "./daily.ts";

/** One model against the others, under one loss. */
export interface Standing {
  best: boolean;
  /** In the 90% Model Confidence Set, under the range statistic. */
  mcs: { member: boolean; p: number };
  /** Against the model with the lowest mean loss. */
  dieboldMariano: DieboldMariano;
}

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
  standing: Standing;
}

export interface Assessment {
  qlike: number;
  log: number;
  /** Under QLIKE. */
  standing: Standing;
  levels: Record<string, LevelTests>;
  /** Whether no test rejects it at 5%, after Holm's adjustment over all its tests, and no traffic light is red. */
  passes: boolean;
  failures: string[];
}

const SIGNIFICANCE = 0.05;

function standings(losses: Float64Array[], seed: number): Standing[] {
  const means = losses.map(mean);
  const best = means.indexOf(Math.min(...means));
  const set = modelConfidenceSet(Object.fromEntries(losses.entries()), {
    resamples: resamplesFor(losses[0].length, seed),
  });
  return losses.map((loss, m) => ({
    best: m === best,
    mcs: { member: set.members.includes(String(m)), p: set.pValues[m] },
    dieboldMariano: dieboldMariano(loss, losses[best]),
  }));
}

function testsAt(
  level: number,
  returns: Float64Array,
  daily: DailyForecasts,
  seed: number,
): Omit<LevelTests, "fz0" | "standing"> {
  const [valueAtRisk, shortfall] = [daily.var[level], daily.es[level]];
  const hits = hitsOf(returns, valueAtRisk);
  const volatility = daily.variance.map(Math.sqrt);
  return {
    hits: sum(hits),
    rate: mean(hits),
    quantile: mean(quantileLoss(returns, valueAtRisk, level)),
    kupiec: kupiec(hits, level),
    christoffersen: christoffersen(hits, level),
    dynamicQuantile: dynamicQuantile(returns, valueAtRisk, level),
    duEscanciano: duEscanciano(daily.pit, level),
    mcNeilFrey: mcNeilFrey(returns, valueAtRisk, shortfall, {
      volatility,
      random: createRandom(seed, `McNeil–Frey/${level}`),
    }),
    acerbiSzekely: acerbiSzekely(returns, valueAtRisk, shortfall, level),
    trafficLight: trafficLight(hits, level),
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
  const byQlike = standings(
    models.map(({ qlike }) => qlike),
    seed,
  );
  const fz0 = levels.map((level) => models.map((daily) => fz0Loss(returns, daily.var[level], daily.es[level], level)));
  const byFz0 = fz0.map((losses) => standings(losses, seed));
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
