import { describe, expect, test } from "vitest";
import { showsClustering } from "../../../lib/estimation/clustering.ts";
import { createRandom, fitModel } from "../../../lib/index.ts";
import { minimise } from "../../../lib/numerics/optimise.ts";
import { madeUpReturns } from "../../support/quotes.js";

test("clustering shows in a filter's returns, and seldom in independent ones", () => {
  const independent = Array.from({ length: 200 }, (_, seed) => createRandom(seed).students(new Float64Array(2000), 4));
  expect(showsClustering(madeUpReturns(2000))).toBe(true);
  expect(independent.filter(showsClustering).length).toBeLessThan(10);
});

// Of the seeds 1 to 10, these are all that release abab944 accepted. It followed every start to its end.
test.each([
  [1, -2594.9507],
  [2, -2507.209],
  [5, -2490.012],
  [6, -2498.1827],
  [7, -2559.7765],
  [9, -2502.6482],
  [10, -2517.7727],
])("with no clustering and the seed %i, the fit is as high as the full search's, %f", (seed, released) => {
  const fit = fitModel(createRandom(seed, "flat").students(new Float64Array(1600), 6), "T-L+all");
  expect(fit.accepted).toBe(true);
  expect(fit.logLikelihood).toBeGreaterThan(released - 1e-4);
});

describe("a limit on the curvature", () => {
  const ridge = ([x]) => ({ value: -Math.exp(x), gradient: [-Math.exp(x)], hessian: [[-Math.exp(x)]] });
  const bowl = ([x]) => ({ value: Math.cosh(x), gradient: [Math.sinh(x)], hessian: [[Math.cosh(x)]] });
  const from = (objective, start, maxCurvature) => minimise(objective, [start], false, undefined, { maxCurvature });

  test("it ends the climb of a ridge early, as a failure", () => {
    expect(from(ridge, 0, 1000)).toMatchObject({ converged: false, evaluations: 4 });
    expect(from(ridge, 0, Infinity).evaluations).toBeGreaterThan(50);
  });

  test("it does not stop a search that starts on a steep side and comes down", () => {
    expect(from(bowl, 20, 1000)).toMatchObject({ converged: true, value: 1 });
  });
});
