import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compiledCriterion } from "../../../lib/estimation/criterion.ts";
import { sampleUnder } from "../../../lib/estimation/objective.ts";
import { trainingLength } from "../../../lib/estimation/sample.ts";
import { scores } from "../../../lib/evaluation/losses.ts";
import { fixedCell } from "../../../lib/models/rule-formulas.ts";
import { longRunCovariance } from "../../../lib/numerics/long-run.ts";
import { createRandom } from "../../../lib/numerics/random.ts";
import { mean } from "../../../lib/numerics/statistics.ts";
import { fastPath, withTables } from "../../../lib/paper/fast-path.ts";
import { RECURSION } from "../../../lib/paper/filter.ts";
import { readSeries } from "../../../lib/quotes/read.ts";
import { ewma, filterPath, fitFilter, fitGarch, garchPath } from "../../../lib/released.ts";
import { residualCell } from "../../../lib/scoring/cell.ts";
import { makeCell } from "../../../lib/scoring/cells.ts";
import { gaussian } from "../../../lib/scoring/densities/gaussian.ts";
import { CELLS } from "../../../lib/scoring/names.ts";
import { derivative, expectNear } from "../../support/numbers.ts";
import { SHARED } from "../../support/psf.ts";
import { madeUpReturns, TRUTH } from "../../support/quotes.js";

const returns = madeUpReturns(400).with(5, 0).with(9, -9);
const flat = ({ value, gradient, hessian }) => [value, ...gradient, ...hessian.flat()];

/** A copy of a cell is not one of ours, so it is read from its own formulas, and not from tables. */
const general = (y, cell) => compiledCriterion(RECURSION, fixedCell(cell), { ...cell }, { y }, 1);
const criterion = (y, cell, at) => general(y, cell).evaluate(Object.values(at));
const fast = (y, cell) => fastPath(sampleUnder(cell, { y }));

function expectExactDerivatives(evaluate, at) {
  Object.keys(at).forEach((name, i) => {
    const along = (pick) => derivative((value) => pick(evaluate({ ...at, [name]: value })), at[name], 1e-5);
    expectNear(
      evaluate(at).gradient[i],
      along(({ value }) => value),
      1e-7,
    );
    expectNear(
      evaluate(at).hessian[i],
      [0, 1, 2].map((j) => along(({ gradient }) => gradient[j])),
      1e-6,
    );
  });
}

describe.each(CELLS)("%s", (name) => {
  const cell = makeCell(name, { nu: 5, beta: 0.3, bandwidth: 1.1 });
  const at = { omega: 0.01, phi: 0.93, alpha: 0.08 };

  test("the criterion is the path's mean score, and its gradient and Hessian equal finite differences", () => {
    expectNear(criterion(returns, cell, at).value, mean(scores(returns, filterPath(returns, cell, at), cell)), 1e-13);
    expectExactDerivatives((coefficients) => criterion(returns, cell, coefficients), at);
  });

  test("the fast path equals the general one, day by day, and beyond its tables too", () => {
    for (const series of [returns, returns.with(399, 1e9)]) {
      const [found, wanted] = [fast, general].map((build) => {
        const { evaluate, jacobians, dailyScores } = build(series, cell);
        return { ...evaluate(Object.values(at)), daily: [...jacobians(), ...dailyScores()] };
      });
      expectNear(found.value, wanted.value, 1e-10);
      expectNear(flat(found), flat(wanted), 1e-6);
      for (const k of [0, 1, 2, 3]) expectNear(found.daily[k], wanted.daily[k], 1e-7);
    }
  });

  test("the kernel's path is the plain one", () => {
    expectNear(filterPath(returns, withTables(cell), at), filterPath(returns, cell, at), 1e-9);
  });

  test("no forecast for day t moves when day t's return changes, and the next one does", () => {
    const [before, after] = [returns, returns.with(200, 4)].map((series) => filterPath(series, cell, at));
    expect(after.subarray(0, 201)).toEqual(before.subarray(0, 201));
    expect(after[201]).not.toBe(before[201]);
  });

  test("returns in decimals give the same φ, α and gates as in per cent", () => {
    const series = madeUpReturns(1500);
    const [large, small] = [1, 0.01].map((unit) =>
      fitFilter(
        series.map((y) => y * unit),
        makeCell(name, { bandwidth: unit }),
      ),
    );
    expect([large.accepted, small.accepted]).toEqual([true, true]);
    expectNear([small.phi, small.alpha, small.se.alpha], [large.phi, large.alpha, large.se.alpha], 1e-6);
    expectNear(small.omega / (1 - small.phi), large.omega / (1 - large.phi) + Math.log(1e-4), 1e-6);
    expectNear(small.diagnostics.minEigenvalue / large.diagnostics.minEigenvalue, 1, 1e-4);
    expect(large.seCovered).toBe(!["G-L", "G-M", "T-M"].includes(name));
  });
});

test("two rules under one code are each fitted by their own formulas, and an uneven rule is refused", () => {
  const scaled = (factor) =>
    residualCell(gaussian, {
      code: "X",
      degree: 0,
      logTerm: factor / 2,
      score: (z) => (factor * z * z) / 2,
      update: (z) => ({ driver: factor * (z * z - 1), slope: -factor * z * z, bend: factor * z * z }),
    });
  const [once, twice] = [1, 2].map((factor) => fitFilter(madeUpReturns(1500), scaled(factor)));
  expectNear(2 * twice.alpha, once.alpha, 1e-6);
  expect(() => residualCell(gaussian, { code: "X", degree: 0, score: (z) => z })).toThrow(/same at z and −z/);
});

test("a long sample gives back the true coefficients, within the standard errors", () => {
  const fit = fitFilter(madeUpReturns(40_000), makeCell("T-L"));
  for (const name of ["omega", "phi", "alpha"])
    expect(Math.abs(fit[name] - TRUTH[name])).toBeLessThan(4 * fit.se[name]);
  expect(fit.se.alpha).toBeLessThan(0.01);
});

test.each([
  ["optimiser", { maxGradient: 0 }],
  ["curvature", { minEigenvalue: 10 }],
  ["curvature", { maxCondition: 1.01 }],
  ["multistart", { maxStartGap: -1 }],
])("the %s gate rejects at %j, and says why", (gate, gates) => {
  const fit = fitFilter(madeUpReturns(1500), makeCell("T-L"), { gates });
  expect(fit.accepted).toBe(false);
  expect(fit.failures).toEqual([{ gate, reason: expect.stringMatching(/\d/) }]);
  if (gate === "curvature")
    expect(fit).toMatchObject({ se: null, seNote: expect.stringMatching(/unavailable.*Hessian/) });
});

test("returns with no volatility clustering give a verdict and never NaN", () => {
  const fits = [1, 2, 3, 4, 5, 6].map((seed) =>
    fitFilter(createRandom(seed).normals(new Float64Array(300)), makeCell("G-L")),
  );
  expect(fits.some(({ accepted }) => !accepted)).toBe(true);
  for (const fit of fits) expect([fit.omega, fit.phi, fit.alpha].every(Number.isFinite)).toBe(true);
});

test.each([
  [new Float64Array(10), /too short/],
  [new Float64Array(100).fill(0.3), /constant/],
  [returns.with(3, Number.NaN), /entry 4 is NaN/],
])("a series that cannot be fitted is refused (%#)", (series, message) => {
  expect(() => fitFilter(series, makeCell("G-L"))).toThrow(message);
});

test("the training length is safe from rounding", () => {
  expect([trainingLength(6190, 0.7), trainingLength(6288, 0.7)]).toEqual([4333, 4401]);
});

test("the long-run variance is Bartlett's weighted sum of autocovariances", () => {
  const centred = returns.map((y) => y - mean(returns));
  const autocovariance = (lag) =>
    centred.reduce((total, y, t) => total + (t >= lag ? y * centred[t - lag] : 0), 0) / 400;
  const wanted =
    autocovariance(0) + 2 * [1, 2, 3].reduce((total, lag) => total + (1 - lag / 4) * autocovariance(lag), 0);
  expectNear(longRunCovariance([returns.map((y) => y + 5)], 3)[0][0], wanted, 1e-12);
});

describe("GARCH", () => {
  test("an optimum on the bound is kept there, and one past a limit is rejected", () => {
    const fit = fitGarch(madeUpReturns(3000), undefined, { maxPersistence: 0.8 });
    expect(fit).toMatchObject({ onBound: true, accepted: true });
    expectNear(fit.a + fit.b, 0.8, 1e-8);
    expect(fitGarch(madeUpReturns(3000), undefined, { maxA: 0.01 }).failures[0].gate).toBe("bounds");
  });

  test("EWMA is 0.94 of the last variance and 0.06 of the last squared return", () => {
    const path = garchPath(returns, ewma(returns)).map(Math.exp);
    expectNear(path[101], 0.94 * path[100] + 0.06 * returns[100] ** 2, 1e-13);
  });

  const benchmark = join(SHARED, "benchmarks/dem2gbp.csv");
  test.skipIf(!existsSync(benchmark))(
    "it meets the DEM/GBP benchmark of Fiorentini, Calzolari and Panattoni",
    async () => {
      const { omega, a, b } = fitGarch((await readSeries(benchmark)).values.map((y) => y + 0.00619041));
      expectNear([omega / 0.0107613, a / 0.153134, b / 0.805974], [1, 1, 1], 0.005);
    },
  );
});

test("the MMD kernel's kept tiles do not mix up days, in a series longer than they cover", () => {
  const [cell, series] = [makeCell("G-M", { bandwidth: 0.9 }), madeUpReturns(9000)];
  const pass = fast(series, cell);
  for (const alpha of [0.3, 0.35, 0.3]) {
    const at = { omega: 0, phi: 0.97, alpha };
    expectNear(pass.evaluate(Object.values(at)).gradient, criterion(series, cell, at).gradient, 1e-8);
  }
});

test("GARCH's path runs to the day after the last, EWMA warms up on the first returns, and b can be bounded", () => {
  const path = garchPath([2, -3], { omega: 0.1, a: 0.2, b: 0.5, firstVariance: 1 });
  expectNear(path.map(Math.exp), [1, 1.4, 2.6], 1e-14);
  expect(ewma([1, -1, 30], { warmUp: 2 }).firstVariance).toBe(1);
  const returns = madeUpReturns(1500);
  expect(fitGarch(returns)).toMatchObject({ accepted: true, onBound: false });
  expect(fitGarch(returns, gaussian, { maxB: 0.5 })).toMatchObject({ accepted: false, failures: [{ gate: "bounds" }] });
});
