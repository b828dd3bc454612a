import { expect, test } from "vitest";
import { bootstrapMeans, stationaryBootstrap } from "../../../lib/inference/bootstrap.ts";
import { christoffersen, clopperPearson, coverageTest, kupiec } from "../../../lib/inference/coverage.ts";
import { holm } from "../../../lib/inference/holm.ts";
import { dynamicPitTests, pitIndicators, uniformityTest } from "../../../lib/inference/pit.ts";
import { createRandom } from "../../../lib/numerics/random.ts";
import { range } from "../../../lib/numerics/range.ts";
import { normalCdf, normalQuantile } from "../../../lib/numerics/special.ts";
import { mean, midranks } from "../../../lib/numerics/statistics.ts";
import { expectCount, expectNear } from "../../support/numbers.ts";

const uniforms = (days, seed) => new Float64Array(days).map(createRandom(seed, "data").uniform);
const hitsAt = (days, level, seed) => uniforms(days, seed).map((u) => Number(u < level));
const resampled = (days, seed = 1) => stationaryBootstrap(days, { draws: 199, meanBlock: 20, seed });
const zeros = (days) => new Float64Array(days);

test("Kupiec with no hits in 250 days at 1% gives LR 5.025168", () => {
  expectNear(Object.values(kupiec(zeros(250), 0.01)), [5.025168, 0.024982], 1e-6);
});

test("Christoffersen's independence statistic is the G statistic of the transition table", () => {
  const hits = [0, 0, 1, 1, 0, 0, 0, 1, 1, 1, 0];
  // The table is [[3, 2], [2, 3]], and every expected count is 2.5.
  expectNear(christoffersen(hits, 0.5).independence.statistic, 4 * (3 * Math.log(1.2) + 2 * Math.log(0.8)), 1e-12);
});

test("Clopper–Pearson for 3 of 20 is 0.032071 to 0.378927 (R's binom.test), and has closed forms at the ends", () => {
  expectNear(clopperPearson(3, 20), [0.032071, 0.378927], 1e-6);
  expectNear(
    [clopperPearson(0, 250), clopperPearson(250, 250)],
    [
      [0, 1 - 0.025 ** (1 / 250)],
      [0.025 ** (1 / 250), 1],
    ],
    1e-12,
  );
});

test("Holm's adjustment is R's p.adjust", () => {
  expectNear(holm([0.01, 0.04, 0.03, 0.005]), [0.03, 0.06, 0.06, 0.02], 1e-15);
  expect([holm([0.9, 0.6]), holm([])]).toEqual([[1, 1], []]);
});

test.each([
  ["no hits", zeros(250), 0.01, "insufficient"],
  ["only hits", zeros(250).fill(1), 0.01, "insufficient"],
  ["one hit on the last day", zeros(250).with(249, 1), 0.01, "low"],
  ["6,000 days at 5%", hitsAt(6000, 0.05, 1), 0.05, "adequate"],
])("%s gives a defined result", (_, hits, level, support) => {
  const { p, ...found } = coverageTest(hits, level, resampled(hits.length));
  expect([found.support, p === null]).toEqual([support, support === "insufficient"]);
  const tests = [kupiec(hits, level), ...Object.values(christoffersen(hits, level))];
  for (const value of [p ?? 0, ...found.interval, ...found.clopperPearson, ...tests.map((each) => each.p)]) {
    expect(value >= 0 && value <= 1).toBe(true);
  }
  expect(tests.every(({ statistic }) => Number.isFinite(statistic))).toBe(true);
});

test("hits that are not 0 or 1, no days, and a bad level are refused", () => {
  expect(() => kupiec([0, 2], 0.01)).toThrow(/day 2 has 2/);
  expect(() => kupiec([], 0.01)).toThrow(/at least one day/);
  expect(() => kupiec([0], 5)).toThrow(/between 0 and 1/);
});

const transformTest = (values, seed) =>
  uniformityTest(bootstrapMeans(pitIndicators(values, 20), resampled(values.length, seed)));
const dynamicTest = (values, seed, lags = 10) => dynamicPitTests([values], { lags, permutations: 99, seed })[0];

test.each([
  ["Kupiec's test", (seed) => kupiec(hitsAt(2000, 0.05, seed), 0.05).p],
  ["Christoffersen's test", (seed) => christoffersen(hitsAt(2000, 0.05, seed), 0.05).conditional.p],
  ["the bootstrap coverage test", (seed) => coverageTest(hitsAt(2000, 0.05, seed), 0.05, resampled(2000, seed)).p],
  ["the uniformity test", (seed) => transformTest(uniforms(600, seed), seed).p],
  ["the dynamic PIT test", (seed) => dynamicTest(uniforms(200, seed), seed).p],
])("%s holds its size", (_, pValue) => {
  expectCount(range(400).filter((seed) => pValue(seed) <= 0.05).length, 400, 0.05);
});

test("the PIT tests catch a wrong shape and neglected clustering", () => {
  expect(
    transformTest(
      uniforms(600, 1).map((u) => u * u),
      1,
    ).p,
  ).toBe(1 / 200);
  const clustered = uniforms(600, 1).map((u, t) => normalCdf(normalQuantile(u) * (t % 100 < 50 ? 0.4 : 1.5)));
  expect(dynamicTest(clustered, 1).p).toBe(1 / 100);
});

test.each([3, 10])(
  "the kernel's statistic at %d lags is the sum of squared autocorrelations, ties included",
  (lags) => {
    const values = uniforms(90, 1).map((u) => Math.round(30 * u));
    const normal = midranks(values).map((rank) => normalQuantile(rank / 91));
    const plain = [normal, normal.map((z) => z * z)].flatMap((series) => {
      const centred = series.map((x) => x - mean(series));
      const product = (lag) => centred.reduce((total, x, t) => total + (t >= lag ? x * centred[t - lag] : 0), 0);
      return range(lags).map((lag) => (product(lag + 1) / product(0)) ** 2);
    });
    expectNear(
      dynamicTest(values, 1, lags).statistic,
      plain.reduce((a, b) => a + b),
      1e-12,
    );
    expect([dynamicTest(zeros(90), 1), dynamicTest(uniforms(5, 1), 1)]).toEqual([null, null]);
  },
);
