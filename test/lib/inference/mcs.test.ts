import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  bootstrapError,
  bootstrapMeans,
  bootstrapPanelMeans,
  pairedTest,
  stationaryBootstrap,
} from "../../../lib/inference/bootstrap.ts";
import { modelConfidenceSet } from "../../../lib/inference/mcs.ts";
import { bootstrapCorrelation } from "../../../lib/inference/smooth-functions.ts";
import { createRandom } from "../../../lib/numerics/random.ts";
import { range } from "../../../lib/numerics/range.ts";
import { correlation, mean } from "../../../lib/numerics/statistics.ts";
import { expectCount, expectNear } from "../../support/numbers.ts";

const noise = (days, seed, name, shift = 0) =>
  createRandom(seed, name)
    .normals(new Float64Array(days))
    .map((z) => z + shift);
const resampled = (days, seed = 1, draws = 199, meanBlock = 4) => stationaryBootstrap(days, { draws, meanBlock, seed });

/** Each draw as its list of days. */
function listed(resamples) {
  const draws = [];
  resamples.forEachDraw((bounds) => {
    draws.push(
      range(bounds.length / 2).flatMap((i) => range(bounds[2 * i + 1] - bounds[2 * i]).map((k) => bounds[2 * i] + k)),
    );
  });
  return draws;
}

/** Hansen, Lunde and Nason's algorithm, as written. */
function plainPValues(losses, draws, statistic) {
  const means = Object.fromEntries(
    Object.entries(losses).map(([name, daily]) => [
      name,
      [mean(daily), ...draws.map((days) => mean(days.map((t) => daily[t])))],
    ]),
  );
  const pValues = {};
  let [alive, running] = [Object.keys(losses), 0];
  while (alive.length > 1) {
    const average = range(draws.length + 1).map((b) => mean(alive.map((name) => means[name][b])));
    const contrasts = alive.flatMap((name) =>
      (statistic === "max" ? [average] : alive.filter((other) => other !== name).map((other) => means[other])).map(
        (against) => {
          const [gap, ...drawn] = means[name].map((value, b) => value - against[b]);
          const error = Math.sqrt(mean(drawn.map((value) => (value - gap) ** 2)));
          return { name, t: gap / error, drawn: drawn.map((value) => (value - gap) / error) };
        },
      ),
    );
    const worst = contrasts.reduce((a, b) => (b.t > a.t ? b : a));
    const extreme = draws.filter((_, b) => Math.max(...contrasts.map(({ drawn }) => drawn[b])) >= worst.t).length;
    running = Math.max(running, (1 + extreme) / (draws.length + 1));
    pValues[worst.name] = running;
    alive = alive.filter((name) => name !== worst.name);
  }
  return { ...pValues, [alive[0]]: 1 };
}

describe.each(["range", "max"])("the %s statistic", (statistic) => {
  const setOf = (losses, days = 100) => modelConfidenceSet(losses, { statistic, resamples: resampled(days) });

  test("equals the plain algorithm, given the same resamples", () => {
    const law = fc.property(fc.nat(), fc.integer({ min: 2, max: 6 }), (seed, models) => {
      const losses = Object.fromEntries(range(models).map((m) => [`m${m}`, noise(60, seed, `${m}`, 0.15 * m)]));
      const resamples = resampled(60, seed, 99);
      expect(modelConfidenceSet(losses, { statistic, resamples }).pValues).toEqual(
        plainPValues(losses, listed(resamples), statistic),
      );
    });
    fc.assert(law, { seed: 1, numRuns: 15 });
  });

  test("holds its size: four equal models all stay in the 90% set nine times in ten", () => {
    const whole = range(500).filter((seed) => {
      const losses = Object.fromEntries(range(4).map((m) => [m, noise(300, seed, `${m}`)]));
      return modelConfidenceSet(losses, { statistic, resamples: resampled(300, seed) }).members.length === 4;
    });
    expectCount(whole.length, 500, 0.9);
  });

  test("drops a model that is clearly worse", () => {
    expect(setOf({ good: noise(100, 1, "a"), bad: noise(100, 1, "b", 2) }).members).toEqual(["good"]);
  });

  test("gives identical columns, columns a constant apart, and one model a defined set", () => {
    const a = noise(100, 1, "a");
    expect(setOf({ a, b: a, c: a })).toEqual({ members: ["a", "b", "c"], pValues: { a: 1, b: 1, c: 1 }, terminalP: 1 });
    expect(setOf({ a, b: a.map((loss) => loss + 0.1) })).toEqual({
      members: ["a"],
      pValues: { a: 1, b: 1 / 200 },
      terminalP: 1,
    });
    expect(setOf({ a })).toEqual({ members: ["a"], pValues: { a: 1 }, terminalP: 1 });
  });

  test("refuses one row, no models, ragged columns and NaN, by name", () => {
    expect(() => setOf({ a: [1], b: [2] }, 1)).toThrow(/at least 2 rows/);
    expect(() => setOf({})).toThrow(/at least one model/);
    expect(() => setOf({ a: noise(100, 1), b: noise(99, 1) })).toThrow(/Column 2 has 99 rows/);
    expect(() => setOf({ a: noise(100, 1).with(4, Number.NaN) })).toThrow(/entry 5 is NaN/);
  });
});

test("a panel's draw averages each market over the drawn days on which it traded", () => {
  const members = [range(50), range(50).filter((day) => day % 3)].map((days, m) => ({
    days,
    columns: [noise(days.length, m)],
  }));
  const resamples = resampled(50);
  const [{ estimate, deviations }] = bootstrapPanelMeans(members, resamples);
  const plain = listed(resamples).map((drawn) =>
    mean(
      members.map(({ days, columns }) =>
        mean(drawn.filter((day) => days.includes(day)).map((day) => columns[0][days.indexOf(day)])),
      ),
    ),
  );
  expectNear(
    deviations.map((deviation) => estimate + deviation),
    plain,
    1e-13,
  );
});

test("a resampled correlation is the correlation of the drawn pairs", () => {
  const [x, y, resamples] = [noise(80, 1), noise(80, 2), resampled(80)];
  const { estimate, deviations } = bootstrapCorrelation(x, y, resamples);
  const plain = listed(resamples).map((days) =>
    correlation(
      days.map((t) => x[t]),
      days.map((t) => y[t]),
    ),
  );
  expectNear(
    deviations.map((deviation) => estimate + deviation),
    plain,
    1e-12,
  );
});

test("the standard error of an AR(1) mean is its long-run one", () => {
  const series = noise(100_000, 1);
  for (let t = 1; t < series.length; t++) series[t] += 0.5 * series[t - 1];
  expectNear(
    bootstrapError(bootstrapMeans([series], resampled(100_000, 1, 1000, 100))[0]) * Math.sqrt(100_000),
    2,
    0.12,
  );
});

test("the paired test holds its size, and identical losses give p = 1", () => {
  const rejected = range(1000).filter(
    (seed) => pairedTest(noise(300, seed, "a"), noise(300, seed, "b"), resampled(300, seed)).p <= 0.05,
  );
  expectCount(rejected.length, 1000, 0.05);
  expect(pairedTest(noise(50, 1), noise(50, 1), resampled(50))).toEqual({ mean: 0, se: 0, p: 1 });
});

test("memory grows with draws plus days, not with their product", () => {
  const [days, draws] = [200_000, 5000];
  const column = noise(days, 1);
  const used = () => process.memoryUsage().external + process.memoryUsage().heapUsed;
  const [resamples, before] = [resampled(days, 1, draws, 500), used()];
  let peak = 0;
  const forEachDraw = (visit) =>
    resamples.forEachDraw((bounds, draw) => {
      visit(bounds, draw);
      if (draw % 1000 === 999) peak = Math.max(peak, used() - before);
    });
  expect(bootstrapMeans([column], { ...resamples, forEachDraw })[0].deviations).toHaveLength(draws);
  expect(peak).toBeLessThan((days * draws) / 20);
});
