import betainc from "@stdlib/math-base-special-betainc";
import fc from "fast-check";
import { expect, test } from "vitest";
import { minimise } from "../../../lib/numerics/optimise.ts";
import { incompleteBeta, logGamma, normalCdf, normalQuantile, studentQuantile } from "../../../lib/numerics/special.ts";
import { tabulated } from "../../../lib/numerics/tabulated.ts";
import { expectNear } from "../../support/numbers.ts";

test("the incomplete beta function agrees with stdlib's", () => {
  const shape = fc.integer({ min: 3, max: 20_000 }).map((n) => n / 10);
  const law = fc.property(shape, shape, fc.integer({ min: 1, max: 999 }), (a, b, n) => {
    expectNear(incompleteBeta(a, b)(n / 1000), betainc(n / 1000, a, b), 1e-11);
  });
  fc.assert(law, { seed: 1, numRuns: 300 });
});

test("the special functions meet tabulated values (Abramowitz and Stegun)", () => {
  expectNear(logGamma(0.5), Math.log(Math.PI) / 2, 1e-14);
  expectNear(normalCdf(1), 0.841344746068543, 1e-14);
  expectNear(normalCdf(-10) / 7.619853024160527e-24, 1, 1e-12);
  expectNear(normalQuantile(0.975), 1.959963984540054, 1e-14);
  expectNear([studentQuantile(0.975, 1), studentQuantile(0.99, 6)], [12.7062047362, 3.1426684033], 1e-10);
});

test("a tabulated function equals its formula, inside the table and beyond it", () => {
  const f = (x) => Math.exp(-x / 8) * Math.cos(x);
  const table = tabulated(f, "test", 3);
  for (const points of [
    [-30.01, 0.123, 35],
    [1, 40, -100],
  ]) {
    table.points.set(points);
    expectNear(table.evaluate().subarray(0, 3), points.map(f), 1e-12);
  }
});

test("the optimiser finds the floor of Rosenbrock's valley, from where the Hessian is indefinite too", () => {
  const valley = ([x, y]) => ({
    value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
    gradient: [-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)],
    hessian: [
      [2 - 400 * y + 1200 * x * x, -400 * x],
      [-400 * x, 200],
    ],
  });
  for (const start of [
    [-1.2, 1],
    [0, 3],
  ]) {
    const end = minimise(valley, start);
    expect(end.converged).toBe(true);
    expectNear(end.x, [1, 1], 1e-8);
  }
});
