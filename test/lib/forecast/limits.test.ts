// What a model refuses, and what it says that it cannot know.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { assertCouldBeFitted } from "../../../lib/forecast/stored-fit.ts";
import {
  backtest,
  createRandom,
  fitModel,
  forecast,
  forecastModel,
  gaussian,
  percentReturns,
  readSeries,
  simulateModel,
} from "../../../lib/index.ts";
import { expectNear } from "../../support/numbers.ts";
import { SHARED } from "../../support/psf.ts";

const CONSTANT = { model: "GARCH-N", estimates: { omega: 1, a: 0, b: 0 } };

test("a simulation has the model's mean", () => {
  const [plain, moved] = [0, 5].map((mean) => simulateModel({ ...CONSTANT, mean }, 50, createRandom(1)).returns);
  expectNear(
    moved,
    plain.map((y) => y + 5),
    1e-12,
  );
});

test("a level of 0.99 is refused with the one that was meant", () => {
  const levels = [0.99];
  for (const call of [
    () => forecastModel(CONSTANT, { levels }),
    () => forecast(gaussian, 0, { levels }),
    () => backtest([], { levels }),
  ]) {
    expect(call).toThrow(/write 0.01/);
  }
});

test("a small level gets enough paths to be right, or is refused", () => {
  const { cumulative, mcse } = forecastModel(CONSTANT, { levels: [0.0002], horizon: 2 }).horizon[1];
  const exact = forecast(gaussian, Math.log(2), { levels: [0.0002] });
  for (const measure of ["var", "es"]) {
    const error = mcse.cumulative[measure][0.0002];
    expect([Math.abs(cumulative[measure][0.0002] - exact[measure][0.0002]) < 4 * error, error < 0.06]).toEqual([
      true,
      true,
    ]);
  }
  expect(() => forecastModel(CONSTANT, { levels: [1e-5], horizon: 2 })).toThrow(/too small/);
  expect(() => forecastModel(CONSTANT, { levels: [1e-3], horizon: 2, paths: 200 })).toThrow(/too few/);
});

// E exp(a·|z|) is infinite under a Student law, and E exp(α·z²) under a Gaussian one from α = ½.
test.each([
  ["EGARCH-T", { omega: 0, a: 0.1, b: 0.9, gamma: -0.05 }, false],
  ["EGARCH-N", { omega: 0, a: 0.1, b: 0.9, gamma: -0.05 }, true],
  ["G-L", { level: 0, phi: 0.5, alpha: 0.55 }, false],
  ["G-L+lev", { level: 0, phi: 0.5, alpha: 0.3, gamma: 0.25 }, false],
  ["G-L", { level: 0, phi: 0.5, alpha: 0.45 }, true],
  ["T-L", { level: 0, phi: 0.5, alpha: 0.55 }, true],
  ["GARCH-T+nu", { omega: 1, a: 0.1, b: 0.8, nu: 2.1 }, true],
  ["APARCH-T", { omega: 1, a: 0.1, b: 0.8, gamma: 0.5, delta: 0.5 }, true],
])("whether the expected variance of %s %j exists", (model, estimates, exists) => {
  const { horizon } = forecastModel({ model, estimates }, { horizon: 2, paths: 100 });
  expect(horizon.map(({ varianceExists }) => varianceExists)).toEqual([true, exists]);
});

test("an estimate that the model's name does not have is refused", () => {
  const estimates = { level: 0, phi: 0.9, alpha: 0.1, gamma: 0.05 };
  expect(() => forecastModel({ model: "T-L", estimates })).toThrow(/T-L has no estimate "gamma"/);
});

test.skipIf(!existsSync(SHARED))("a rejected log-score fit lends its shape to no other rule", async () => {
  const returns = percentReturns((await readSeries(join(SHARED, "panel/AXJO.csv"))).values).subarray(450, 950);
  expect(["T-L+all", "T-DP+all"].map((model) => fitModel(returns, model))).toMatchObject([
    { accepted: false },
    { accepted: false, reason: expect.stringMatching(/shape from the log-score fit/) },
  ]);
});

test.each([
  ["GJR-N", { omega: 1, a: 0.1, gamma: 0.2, b: 0.8 }, { b: 0.81 }],
  ["GJR-N", { omega: 1, a: 0.1, gamma: -0.1, b: 0.8 }, { gamma: -0.11 }],
  ["APARCH-N", { omega: 1, a: 0.1, gamma: -0.99, b: 0.8, delta: 2 }, { gamma: -1.01 }],
  ["EGARCH-N", { omega: 0, a: 0.1, gamma: 0, b: -0.99 }, { b: -1.01 }],
  ["G-L", { level: 0, alpha: 0.1, phi: -0.99 }, { phi: -1.01 }],
])("a stored %s may lie at the edge of its range, and not beyond (%#)", (model, estimates, beyond) => {
  const check = (change) => () =>
    assertCouldBeFitted({ model, estimates: { ...estimates, ...change }, tuning: {}, state: [1] });
  expect(check({})).not.toThrow();
  expect(check(beyond)).toThrow(/no fit has one/);
});

test("on tails lighter than Gaussian, ν ends on its bound of 200 under any rule", () => {
  const random = createRandom(1);
  const returns = Array.from({ length: 1500 }, (_, t) => Math.exp(Math.sin(t / 40)) * (random.uniform() - 0.5));
  for (const model of ["T-L+nu", "T-C+nu"]) {
    expect(fitModel(returns, model)).toMatchObject({ estimates: { nu: expect.closeTo(200, 9) }, onBound: ["nu"] });
  }
});

test("EWMA weighs the day's squared return by 0.06, in any units", () => {
  for (const unit of [1, 1e-9]) {
    const returns = Array.from({ length: 100 }, (_, t) => unit * (t < 50 ? 1 : 3) * (-1) ** t);
    const { variance } = forecastModel(fitModel(returns, "EWMA"));
    expectNear(variance / unit ** 2, 9 - 8 * 0.94 ** 50, 1e-3);
  }
});
