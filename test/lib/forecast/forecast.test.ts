import { expect, test } from "vitest";
import { DEFAULT_GATES } from "../../../lib/estimation/gates.ts";
import { qlike } from "../../../lib/evaluation/losses.ts";
import { createRandom } from "../../../lib/numerics/random.ts";
import { sum } from "../../../lib/numerics/statistics.ts";
import { fitLocation, LOCATION_CELLS, locationPath } from "../../../lib/paper/location.ts";
import { garmanKlass, parkinson } from "../../../lib/paper/range-proxies.ts";
import {
  filterDynamics,
  filterPath,
  forecast,
  forecastHorizon,
  garchDynamics,
  pit,
  simulate,
  varHits,
} from "../../../lib/released.ts";
import { makeCell } from "../../../lib/scoring/cells.ts";
import { gaussian } from "../../../lib/scoring/densities/gaussian.ts";
import { expectCount, expectMean, expectNear, integrateTail } from "../../support/numbers.ts";
import { TRUTH } from "../../support/quotes.js";

test("the normal 1% value at risk is −2.326348 and its shortfall −2.665214", () => {
  const { variance, var: valueAtRisk, es } = forecast(gaussian, Math.log(4), { mean: 1 });
  expectNear([variance, valueAtRisk[0.01], es[0.01]], [4, 1 - 2 * 2.326348, 1 - 2 * 2.665214], 1e-6);
});

test("Student expected shortfall is the mean of the tail", () => {
  const { density } = makeCell("T-L");
  const { var: valueAtRisk, es } = forecast(density, 0);
  expectNear(es[0.05], integrateTail((z) => z * Math.exp(density.logPdf(z)), valueAtRisk[0.05], -1) / 0.05, 1e-8);
});

test("simulated GARCH variance forecasts follow their closed form", () => {
  const dynamics = garchDynamics(gaussian, { omega: 0.1, a: 0.1, b: 0.8 });
  const steps = forecastHorizon(dynamics, Math.log(4), { horizon: 8, random: createRandom(1) });
  expectNear(
    steps.map(({ variance }) => variance),
    steps.map(({ day }) => 1 + 3 * 0.9 ** (day - 1)),
    0.012,
  );
});

test("with a constant variance, the risk of ten days' sum is √10 times one day's", () => {
  const still = filterDynamics(makeCell("G-L"), { omega: 0, phi: 0.5, alpha: 0 });
  const { cumulative } = forecastHorizon(still, 0, { horizon: 10, random: createRandom(1) })[9];
  expectNear(
    [cumulative.var[0.05], cumulative.es[0.05]],
    [-1.644854, -2.062713].map((z) => z * Math.sqrt(10)),
    0.035,
  );
});

test("the true filter recovers a simulated path, with the right hit rate and a uniform PIT", () => {
  const cell = makeCell("T-C");
  const { returns, logVariance } = simulate(cell, TRUTH, 30_000, createRandom(1));
  const path = filterPath(returns, cell, TRUTH);
  expect(path.slice(0, 500)).toEqual(logVariance.slice(0, 500));
  expectCount(sum(varHits(returns, path, cell.density, 0.01)), 30_000, 0.01);
  expectMean(
    pit(returns, path, cell.density).map((u) => u * u),
    1 / 3,
  );
});

test("QLIKE and the range proxies follow their formulas, and a zero proxy stays finite", () => {
  expectNear(qlike([0, 8], [1, Math.log(4)]), [1, Math.log(4) + 2], 1e-15);
  const [high, close] = [Math.exp(0.02), Math.exp(0.01)];
  expectNear([parkinson(high, 1), garmanKlass(1, high, 1, close)], [1 / Math.LN2, 3 - 2 * Math.LN2], 1e-12);
});

test.each(LOCATION_CELLS)(
  "the %s location filter finds the noise of a random walk, and does not look ahead",
  (cell) => {
    const random = createRandom(1);
    let level = 0;
    const values = new Float64Array(400).map(() => {
      level += 0.5 * random.normal();
      return level + 2 * random.normal();
    });
    const fit = fitLocation(values, { cell, beta: 0.15, start: 0 }, DEFAULT_GATES);
    expect(fit.accepted).toBe(true);
    // The Kalman filter's one-step error has a standard deviation of 2.27 here.
    expectNear(fit.sigma, 2.27, 0.15);
    expect(locationPath(values.with(50, 99), fit)[50]).toBe(locationPath(values, fit)[50]);
  },
);

test("range proxies depend on ratios of prices, and a hit on the day's own standard deviation", () => {
  const [open, high, low, close] = [0, 3, -1, 2].map((percent) => 50 * Math.exp(percent / 100));
  expectNear([parkinson(high, low), garmanKlass(open, high, low, close)], [4 / Math.LN2, 12 - 8 * Math.LN2], 1e-11);
  expect([...varHits([-4.9, -5, -0.9], [Math.log(9), Math.log(9), Math.log(0.25)], gaussian, 0.05)]).toEqual([0, 1, 1]);
});

test("a simulated return is its day's standard deviation times a draw, and a path can be resumed", () => {
  const [cell, at] = [makeCell("G-C"), { omega: 0.1, phi: 0.9, alpha: 0.4 }];
  const { returns, logVariance } = simulate(cell, at, 50, createRandom(1));
  const draws = createRandom(1).normals(new Float64Array(50));
  expectNear(
    returns,
    draws.map((z, t) => z * Math.exp(logVariance[t] / 2)),
    1e-13,
  );
  const path = filterPath(returns, cell, at);
  expect(filterPath(returns.subarray(20), cell, at, path[20])).toEqual(path.subarray(20));
});
