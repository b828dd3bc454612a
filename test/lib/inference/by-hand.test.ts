// Each resampled figure, worked out again from the days that were drawn.
import { expect, test } from "vitest";
import {
  bootstrapMeans,
  bootstrapPanelMeans,
  centredPValue,
  pairedTest,
  percentileInterval,
  stationaryBootstrap,
  tailProbability,
} from "../../../lib/inference/bootstrap.ts";
import { christoffersen, coverageTest, kupiec } from "../../../lib/inference/coverage.ts";
import { modelConfidenceSet } from "../../../lib/inference/mcs.ts";
import { dynamicPitTests, pitIndicators, uniformityTest } from "../../../lib/inference/pit.ts";
import { createRandom } from "../../../lib/numerics/random.ts";
import { range } from "../../../lib/numerics/range.ts";
import { average } from "../../support/by-hand.ts";
import { expectCount, expectNear } from "../../support/numbers.ts";

const resamplesOf = (length, draws = 101) => stationaryBootstrap(length, { draws, meanBlock: 15, seed: 1 });
const normals = (name, length) => createRandom(1, name).normals(new Float64Array(length));

function drawnDays(resamples) {
  const all = [];
  resamples.forEachDraw((bounds) => {
    const blocks = range(bounds.length / 2).map((b) =>
      range(bounds[2 * b + 1] - bounds[2 * b]).map((i) => bounds[2 * b] + i),
    );
    all.push(blocks.flat());
  });
  return all;
}

const drawnMeans = (values, resamples) => drawnDays(resamples).map((days) => average(days.map((day) => values[day])));
const shareAtLeast = (draws, observed) =>
  (1 + draws.filter((draw) => draw >= observed - 1e-12).length) / (draws.length + 1);

test("blocks wrap round, so that a draw has every place filled and the first day is as likely as any", () => {
  const draws = drawnDays(resamplesOf(20, 2000));
  expect(new Set(draws.map((days) => days.length))).toEqual(new Set([20]));
  expectCount(draws.filter((days) => days[10] === 0).length, 2000, 1 / 20);
});

test("a panel too large for one replay gives the mean of its members' own draws", () => {
  const members = range(5).map((m) => ({ columns: [normals(`member ${m}`, 60_000)] }));
  const resamples = resamplesOf(60_000, 3);
  const alone = members.map(({ columns }) => bootstrapMeans(columns, resamples)[0]);
  const [panel] = bootstrapPanelMeans(members, resamples);
  expectNear(
    panel.deviations,
    range(3).map((draw) => average(alone.map(({ deviations }) => deviations[draw]))),
    1e-12,
  );
});

test("the paired test, the percentile interval and ties", () => {
  const [a, b, resamples] = [normals("a", 200), normals("b", 200), resamplesOf(200)];
  const gaps = a.map((loss, t) => loss - b[t]);
  const deviations = drawnMeans(gaps, resamples).map((mean) => mean - average(gaps));
  const spread = Math.sqrt((101 / 100) * (average(deviations.map((d) => d * d)) - average(deviations) ** 2));
  const { mean, se, p } = pairedTest(a, b, resamples);
  expectNear([mean, se, p], [average(gaps), spread, shareAtLeast(deviations.map(Math.abs), Math.abs(mean))], 1e-12);
  const evenly = { estimate: 100, deviations: Float64Array.from(range(101), (i) => i - 50) };
  expectNear(percentileInterval(evenly, 0.9), [55, 145], 1e-9);
  expect([centredPValue(evenly, 51), tailProbability(Float64Array.of(0.3, 0), 0.1 + 0.2)]).toEqual([5 / 102, 2 / 3]);
});

test("the coverage test's rate, p-value and interval, and Christoffersen's conditional statistic", () => {
  const hits = normals("hits", 300).map((z) => Number(z < -1.4));
  const resamples = resamplesOf(300, 201);
  const rates = drawnMeans(hits, resamples).sort((x, y) => x - y);
  const { rate, p, interval } = coverageTest(hits, 0.05, resamples);
  const beyond = shareAtLeast(
    rates.map((each) => Math.abs(each - average(hits))),
    Math.abs(average(hits) - 0.05),
  );
  expectNear([rate, p, ...interval], [average(hits), beyond, rates[5], rates[195]], 1e-12);
  const { independence, conditional } = christoffersen(hits, 0.05);
  expectNear(conditional.statistic, independence.statistic + kupiec(hits, 0.05).statistic, 1e-12);
  expectNear(conditional.p, Math.exp(-conditional.statistic / 2), 1e-12);
});

test("the PIT's histogram, its largest gap from uniform, and that gap's p-value", () => {
  const values = Float64Array.from(range(40), (t) => [0.1, 0.25, 0.6, 0.9, 0.2][(t * t + (t >> 2)) % 5]);
  const resamples = resamplesOf(40);
  const edges = [0.25, 0.5, 0.75];
  const below = edges.map((edge) => values.map((u) => Number(u <= edge)));
  const shares = below.map(average);
  const drawn = below.map((column) => drawnMeans(column, resamples));
  const maxima = range(101).map((draw) => Math.max(...shares.map((share, e) => Math.abs(drawn[e][draw] - share))));
  const gap = Math.max(...shares.map((share, e) => Math.abs(share - edges[e])));
  const { dMax, p, histogram } = uniformityTest(bootstrapMeans(pitIndicators(values, 4), resamples));
  expectNear([dMax, p], [gap, shareAtLeast(maxima, gap)], 1e-12);
  expectNear(
    histogram,
    [...shares, 1].map((share, e) => 4 * (share - (shares[e - 1] ?? 0))),
    1e-12,
  );
});

test("the two generators' permutations give the same p-values, within their noise", () => {
  const random = createRandom(1, "PIT");
  const columns = range(6).map(() => new Float64Array(60).map(random.uniform));
  const [ours, other] = ["xoshiro256++", "xor4096"].map((generator) =>
    dynamicPitTests(columns, { lags: 3, permutations: 3999, seed: 1, generator }).map(({ p }) => p),
  );
  expect(other).not.toEqual(ours);
  expectNear(other, ours, 4 * Math.sqrt(0.5 / 4000));
});

test("a confidence set's terminal p-value is the least among its members", () => {
  const losses = Object.fromEntries(
    [0, 0.05, 0.1, 2].map((shift, m) => [m, normals(`loss ${m}`, 300).map((z) => z + shift)]),
  );
  const { members, pValues, terminalP } = modelConfidenceSet(losses, { resamples: resamplesOf(300) });
  expect(members).toEqual(Object.keys(losses).filter((m) => pValues[m] > 0.1));
  expect(terminalP).toBe(Math.min(...members.map((m) => pValues[m])));
  expect(terminalP).toBeLessThan(1);
});
