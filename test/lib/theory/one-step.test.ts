// Results that the paper proves but does not compute, each against a seeded simulation.
import { describe, expect, test } from "vitest";
import { createRandom } from "../../../lib/numerics/random.ts";
import { largestMagnitude, mean, sum } from "../../../lib/numerics/statistics.ts";
import { filterDynamics, filterPath } from "../../../lib/released.ts";
import { makeCell } from "../../../lib/scoring/cells.ts";
import { SIMULATED_CELLS } from "../../../lib/scoring/names.ts";
import { equivalentGainRatio } from "../../../lib/theory/equivalence.ts";
import {
  contaminatedNormal,
  normalisedDriver,
  pseudoTrueLogVariance,
  riskGeometry,
  tailClass,
} from "../../../lib/theory/geometry.ts";
import { impulse } from "../../../lib/theory/impulse.ts";
import { compositeCentre, oneStep } from "../../../lib/theory/one-step.ts";
import { expectMean, expectNear } from "../../support/numbers.ts";

const law = contaminatedNormal(0.1, 9);
const random = createRandom(1);
const draws = new Float64Array(60_000).map(() => random.normal() * (random.uniform() < 0.1 ? 3 : 1));
const cellOf = (name) => makeCell(name, { bandwidth: 2 });

describe.each(SIMULATED_CELLS)("%s", (name) => {
  const cell = cellOf(name);
  const [state, theory] = [1.4, oneStep(cell, law, 1.4)];
  const drivers = draws.map((y) => cell.update(y, state).driver);
  const errorsAt = (gain) => drivers.map((u) => state + gain * u - theory.target);
  const lossAt = (gain) => mean(errorsAt(gain).map((error) => error * error));

  test("the pseudo-true value is where the driver's mean vanishes", () => {
    expectMean(
      draws.map((y) => cell.update(y, theory.target).driver),
      0,
    );
  });

  test("the one-step MSE identity holds, the oracle gain is best, and twice that gain is the break-even", () => {
    const { oracleGain } = theory;
    for (const gain of [0.05, oracleGain])
      expectMean(
        errorsAt(gain).map((error) => error * error),
        theory.meanSquaredError(gain),
      );
    expect(lossAt(oracleGain)).toBeLessThan(Math.min(lossAt(0.7 * oracleGain), lossAt(1.3 * oracleGain)));
    expectMean(
      errorsAt(2 * oracleGain).map((error) => error * error),
      (state - theory.target) ** 2,
    );
  });

  test("a gain below the limit brings the conditional mean closer, and one far above it does not", () => {
    const { contractionLimit: limit, meanError } = theory;
    for (const gain of [0.1 * limit, 0.9 * limit]) {
      expectMean(errorsAt(gain), meanError(gain));
      expect(Math.abs(mean(errorsAt(gain)))).toBeLessThan(state - theory.target);
    }
    expect(Math.abs(mean(errorsAt(4 * limit)))).toBeGreaterThan(state - theory.target);
  });

  test("the autoregressive recursion rests at the composite centre, between its level and the target", () => {
    const coefficients = { omega: -0.02, phi: 0.98, alpha: 0.02 / (2 * riskGeometry(cell).J) };
    const centre = compositeCentre(cell, law, coefficients);
    expect(centre > -1 && centre < theory.target).toBe(true);
    expectMean(
      draws.map((y) => filterDynamics(cell, coefficients).next(centre, y)),
      centre,
    );
  });

  test("no outlier moves a simulated path by more than the impulse bounds", () => {
    const driver = normalisedDriver(cell);
    const pathOf = (residuals) => {
      let lambda = 0;
      return residuals.map((z) => {
        lambda = 0.9 * lambda + 0.05 * driver(z);
        return lambda;
      });
    };
    const residuals = draws.slice(0, 400).with(10, 0);
    const clean = pathOf(residuals);
    for (const outlier of [2, 3.7, 8, 1000]) {
      const found = impulse((z) => driver(z), { alpha: 0.05, phi: 0.9, outlier });
      const moved = pathOf(residuals.with(10, outlier)).map((lambda, t) => Math.abs(lambda - clean[t]));
      expectNear([largestMagnitude(moved), sum(moved)], [found.initial, found.cumulative], 1e-9);
      expect(largestMagnitude(moved) <= found.peakBound && sum(moved) <= found.bound).toBe(true);
      expect(Number.isFinite(found.bound)).toBe(name !== "G-L");
    }
  });
});

test("a rescaled driver gives the same path under the reciprocal gain, and another rule under no gain", () => {
  const cell = cellOf("G-C");
  const driverOf = (of) => (y, lambda) => of.update(y, lambda).driver;
  const tripled = { ...cell, update: (y, lambda) => ({ driver: 3 * cell.update(y, lambda).driver }) };
  const ratio = equivalentGainRatio(driverOf(cell), driverOf(tripled));
  const pathOf = (of, alpha) => filterPath(draws.subarray(0, 500), of, { omega: 0, phi: 0.9, alpha });
  expectNear(pathOf(tripled, 0.5 * ratio), pathOf(cell, 0.5), 1e-12);
  expect(equivalentGainRatio(driverOf(cell), driverOf(cellOf("G-DP")))).toBeNull();
});

test("the log score aims at the variance of the data, and only it has J = K", () => {
  expectNear(Math.exp(pseudoTrueLogVariance(cellOf("G-L"), contaminatedNormal(0.05, 80))), 4.95, 1e-12);
  expectNear(Object.values(riskGeometry(cellOf("G-L"))), [0.5, 0.5], 1e-13);
  expectNear(
    Object.values(riskGeometry(cellOf("G-C"))),
    [1 / (8 * Math.sqrt(Math.PI)), (2 / Math.sqrt(3) - 1) / (4 * Math.PI)],
    1e-13,
  );
});

test("the tail classes are told apart", () => {
  expect([(z) => z * z, Math.tanh, (z) => z * Math.exp(-z * z)].map(tailClass)).toEqual([
    "unbounded",
    "tail-saturating",
    "redescending",
  ]);
});
