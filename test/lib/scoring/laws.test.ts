import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createRandom } from "../../../lib/numerics/random.ts";
import { medianBandwidth } from "../../../lib/scoring/bandwidth.ts";
import { scoreDerivatives } from "../../../lib/scoring/cell.ts";
import { cellOf, densityOf, makeCell } from "../../../lib/scoring/cells.ts";
import { CELLS, splitName } from "../../../lib/scoring/names.ts";
import { derivative, expectCount, expectNear, integrateLine, integrateTail } from "../../support/numbers.ts";

const TUNINGS = [
  { nu: 6, beta: 0.15, bandwidth: 0.9 },
  { nu: 2.7, beta: 1.3, bandwidth: 2 },
  { nu: 60, beta: 0.01, bandwidth: 0.5 },
];
const SKEWED = [
  { nu: 5, beta: 0.15, skew: 0.7 },
  { nu: 12, beta: 0.8, skew: 1.4 },
];
const CASES = [
  ...CELLS.flatMap((name) => TUNINGS.map((tuning) => [name, tuning])),
  ...["T-L", "T-DP", "T-C"].flatMap((name) => SKEWED.map((tuning) => [name, tuning])),
];

/** Each rule as it is defined, by quadrature. */
function definition(name, { beta, bandwidth }, density, y, lambda) {
  const sd = Math.exp(lambda / 2);
  const pdf = (x) => Math.exp(density.logPdf(x / sd)) / sd;
  const cdf = (x) => density.cdf(x / sd);
  const nearness = (point) => {
    const weighted = (x) => pdf(x) * Math.exp(-0.5 * ((x - point) / bandwidth) ** 2);
    return integrateTail(weighted, point, 1, 1e-9) + integrateTail(weighted, point, -1, 1e-9);
  };
  return {
    L: () => -Math.log(derivative(cdf, y)),
    DP: () => integrateLine((x) => pdf(x) ** (1 + beta)) - (1 + 1 / beta) * pdf(y) ** beta,
    C: () => integrateTail((x) => cdf(x) ** 2, y, -1) + integrateTail((x) => (1 - cdf(x)) ** 2, y, 1),
    M: () => 1 - 2 * nearness(y) + 2 * integrateTail((x) => pdf(x) * nearness(x), 0, 1, 1e-8),
  }[name.slice(2)]();
}

describe.each(CASES)("%s at %j", (name, tuning) => {
  const [code, rule] = splitName(name);
  const cell = cellOf(densityOf(code, tuning.nu, tuning.skew), rule, tuning);
  const ownMean = (f, lambda) => integrateLine((z) => Math.exp(cell.density.logPdf(z)) * f(z * Math.exp(lambda / 2)));

  test("the closed form equals quadrature of the rule's definition", () => {
    for (const [y, lambda] of [
      [0.3, 0],
      [-3.1, 0.7],
    ])
      expectNear(cell.score(y, lambda), definition(name, tuning, cell.density, y, lambda), 3e-7);
  });

  test("the derivatives equal finite differences", () => {
    const state = fc.integer({ min: -200, max: 300 }).map((n) => n / 100);
    const observation = fc.integer({ min: -900, max: 900 }).map((n) => n / 100);
    const law = fc.property(observation, state, (y, lambda) => {
      // Differences that straddle the knot of a skewed density say nothing of either side.
      fc.pre(!(Math.abs(y * Math.exp(-lambda / 2) - cell.density.knot) < 0.01));
      const update = cell.update(y, lambda);
      expectNear(
        scoreDerivatives(cell, lambda, update).first,
        derivative((at) => cell.score(y, at), lambda),
        1e-8,
      );
      expectNear(
        update.slope,
        derivative((at) => cell.update(y, at).driver, lambda),
        1e-8,
      );
      expectNear(
        update.bend,
        derivative((at) => cell.update(y, at).slope, lambda),
        1e-8,
      );
    });
    fc.assert(law, { seed: 1, numRuns: 20 });
  });

  test("the driver has mean zero under its own density", () => {
    for (const lambda of [-1, 1.5])
      expectNear(
        ownMean((y) => cell.update(y, lambda).driver, lambda),
        0,
        1e-6,
      );
  });

  test("the rule is proper: the true variance has the lowest expected score", () => {
    const [low, truth, high] = [-0.3, 0, 0.3].map((lambda) => ownMean((y) => cell.score(y, lambda), 0));
    expect(truth).toBeLessThan(Math.min(low, high));
  });
});

test.each([
  ["G", 1],
  ["T", 1],
  ["T", 0.7],
])(
  "%s with skew %d has mass 1, mean 0 and variance 1, its quantile inverts its cdf, and its draws follow that",
  (code, skew) => {
    const density = densityOf(code, 4.5, skew);
    const draws = density.sample(createRandom(1), new Float64Array(20_000));
    for (const z of [-2, 0, 1]) expectCount(draws.filter((x) => x < z).length, 20_000, density.cdf(z));
    expectNear(
      [0, 1, 2].map((power) => integrateLine((z) => z ** power * Math.exp(density.logPdf(z)))),
      [1, 0, 1],
      1e-9,
    );
    for (const p of [1e-9, 0.01, 0.5, 0.95]) expectNear(density.cdf(density.quantile(p)) / p, 1, 1e-10);
  },
);

test("CRPS at −3 is 2.43657473 for the standard normal and 2.33875895 for an unstandardised t5 (scoringRules)", () => {
  expect(makeCell("G-C").score(-3, 0)).toBeCloseTo(2.43657473, 8);
  expect(makeCell("T-C", { nu: 5 }).score(-3, Math.log(5 / 3))).toBeCloseTo(2.33875895, 8);
});

test.each([
  ["T-L", { nu: 2 }, /ν must be/],
  ["G-DP", { beta: 0 }, /β must be/],
  ["G-M", {}, /bandwidth/],
  ["X-L", {}, /no cell "X-L"/],
])("%s at %j is refused", (name, tuning, message) => {
  expect(() => makeCell(name, tuning)).toThrow(message);
});

test("the bandwidth is the median gap over all pairs", () => {
  const law = fc.property(fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 2, maxLength: 30 }), (values) => {
    const gaps = values.flatMap((a, i) => values.slice(0, i).map((b) => Math.abs(a - b))).sort((a, b) => a - b);
    expect(medianBandwidth(values)).toBe((gaps[(gaps.length - 1) >> 1] + gaps[gaps.length >> 1]) / 2);
  });
  fc.assert(law, { seed: 1 });
});
