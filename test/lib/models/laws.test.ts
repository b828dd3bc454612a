// The laws that every named model keeps.
import { describe, expect, test } from "vitest";
import { derivative as differentiate } from "../../../lib/autodiff/derivative.ts";
import { variable } from "../../../lib/autodiff/formula.ts";
import { compiledCriterion } from "../../../lib/estimation/criterion.ts";
import {
  createRandom,
  fitFilter,
  fitModel,
  forecastModel,
  makeCell,
  modelPath,
  simulateModel,
  skewedStudent,
  stepModel,
} from "../../../lib/index.ts";
import { parseModel } from "../../../lib/models/names.ts";
import { cellFor } from "../../../lib/models/parameters.ts";
import { fixedCell, studentLogScore } from "../../../lib/models/rule-formulas.ts";
import { average, chiSquareTail, law, sandwich, total } from "../../support/by-hand.ts";
import { derivative, expectNear, integrateLine } from "../../support/numbers.ts";
import { madeUpReturns } from "../../support/quotes.js";

const SHAPE = { nu: 7, skew: 0.85 };
const twoSpeeds = (gain) => ({
  level: 0,
  phi: 0.9,
  alpha: 0.03 * gain,
  gamma: 0.1 * gain,
  phiLong: 0.99,
  alphaLong: 0.06 * gain,
});
const TRUTHS = {
  "T-L+all": { ...twoSpeeds(1), ...SHAPE },
  "T-DP+all": { ...twoSpeeds(1.4), ...SHAPE },
  "T-C+all": { ...twoSpeeds(6), ...SHAPE },
  "T-M+all": { ...twoSpeeds(4), nu: 7 },
  "G-L+lev": { level: 0, phi: 0.95, alpha: 0.05, gamma: 0.03 },
  "GARCH-T+nu": { omega: 0.05, a: 0.1, b: 0.85, nu: 7 },
  "GJR-N": { omega: 0.05, a: 0.04, b: 0.85, gamma: 0.12 },
  "GJR-T+all": { omega: 0.05, a: 0.04, b: 0.85, gamma: 0.12, ...SHAPE },
  "EGARCH-T+all": { omega: 0.01, a: 0.15, b: 0.95, gamma: -0.1, ...SHAPE },
  "APARCH-T+all": { omega: 0.05, a: 0.1, b: 0.86, gamma: 0.5, delta: 1.3, ...SHAPE },
};
const tuning = { bandwidth: 0.9 };
const sampleOf = (model, days) =>
  simulateModel({ model, estimates: TRUTHS[model], tuning }, days, createRandom(1, model)).returns;

/** Each recursion as it is published. */
function pathByHand(model, e, returns, firstVariance) {
  const cell = cellFor(parseModel(model), e, tuning);
  const meanAbsolute =
    model.startsWith("EGARCH") && integrateLine((z) => Math.abs(z) * Math.exp(cell.density.logPdf(z)));
  let [s, l] = [0, 0];
  const steps = {
    GARCH: (y, lambda) => Math.log(e.omega + e.a * y * y + e.b * Math.exp(lambda)),
    GJR: (y, lambda) => Math.log(e.omega + (e.a + e.gamma * (y < 0)) * y * y + e.b * Math.exp(lambda)),
    EGARCH: (y, lambda) =>
      e.omega + e.b * lambda + (e.a * Math.abs(y) + e.gamma * y) / Math.exp(lambda / 2) - e.a * meanAbsolute,
    APARCH: (y, lambda) =>
      (2 / e.delta) *
      Math.log(e.omega + e.a * (Math.abs(y) - e.gamma * y) ** e.delta + e.b * Math.exp((lambda * e.delta) / 2)),
  };
  const filter = (y, lambda) => {
    const u = cell.update(y, lambda).driver;
    s = e.phi * s + e.alpha * u + (e.gamma ?? 0) * Math.sign(-y) * (u - cell.update(0, lambda).driver);
    l = (e.phiLong ?? 0) * l + (e.alphaLong ?? 0) * u;
    return e.level + s + l;
  };
  const path = [e.level ?? Math.log(firstVariance)];
  for (const y of returns) path.push((steps[model.split("-")[0]] ?? filter)(y, path.at(-1)));
  return { path, scores: Array.from(returns, (y, t) => cell.score(y, path[t])) };
}

describe.each(Object.entries(TRUTHS))("%s", (model, estimates) => {
  const returns = madeUpReturns(201).with(5, 0).with(9, -9);

  test("the path, plain and compiled, is the published recursion, and the derivatives equal finite differences", () => {
    const { path, scores } = pathByHand(model, estimates, returns, 1.2);
    expectNear(modelPath({ model, estimates, tuning, firstVariance: 1.2 }, returns), path, 1e-9);

    const specification = parseModel(model);
    const { recursion, toCoefficients = (same) => same } = specification.base.model(specification.options);
    const cell = cellFor(specification, estimates, tuning);
    for (const rule of [fixedCell(cell), ...(cell.name === "T-L" ? [studentLogScore()] : [])]) {
      const at = [...recursion.coefficients, ...rule.shape].map(
        (name) => ({ skew: 1.0001, ...toCoefficients(estimates) })[name],
      );
      const { evaluate } = compiledCriterion(recursion, rule, cell, { y: returns }, 1.2);
      const { gradient, hessian } = evaluate(at);
      expectNear(evaluate(rule.shape.length ? at.with(-1, estimates.skew ?? 1) : at).value, average(scores), 1e-9);
      at.forEach((value, i) => {
        const along = (pick) => derivative((moved) => pick(evaluate(at.with(i, moved))), value, 1e-5);
        expectNear(
          gradient[i],
          along((found) => found.value),
          1e-6,
        );
        expectNear(
          hessian[i],
          at.map((_, j) => along((found) => found.gradient[j])),
          2e-5,
        );
      });
    }
  });

  test("a long simulated sample gives back the parameters, within their standard errors", () => {
    const fit = fitModel(sampleOf(model, 12_000), model, { ...tuning, mean: "zero" });
    expect([fit.accepted, fit.onBound, Object.keys(fit.estimates).sort()]).toEqual([
      true,
      [],
      Object.keys(estimates).sort(),
    ]);
    for (const [name, truth] of Object.entries(estimates))
      expect(Math.abs(fit.estimates[name] - truth), name).toBeLessThan(4 * fit.se[name]);
    expect(fit.se.gamma ?? fit.se.a).toBeLessThan(Math.abs(estimates.gamma ?? estimates.a) / 4);
  });

  test("the fit is the same in any units", () => {
    const series = sampleOf(model, 1500);
    const [large, small] = [1, 0.01].map((unit) =>
      fitModel(
        series.map((y) => y * unit),
        model,
      ),
    );
    expectNear(
      [small.logLikelihood + 1500 * Math.log(0.01), forecastModel(small).var[0.01] * 100],
      [large.logLikelihood, forecastModel(large).var[0.01]],
      1e-5,
    );
  });
});

test.each(["T-L+lev+long+nu", "APARCH-T+nu", "G-L+lev"])(
  "%s: the likelihood, the criteria and the standard errors are those by hand",
  (model) => {
    // With a skew the score has kinks, which second differences cannot cross.
    const series = sampleOf(model in TRUTHS ? model : model.replace(/\+.*/, "+all"), 3000);
    const fit = fitModel(series, model);
    const returns = series.map((y) => y - average(series));
    const names = Object.keys(fit.estimates);
    const scoresAt = (values) =>
      pathByHand(
        model,
        Object.fromEntries(names.map((name, i) => [name, values[i]])),
        returns,
        average(returns.map((y) => y * y)),
      ).scores;
    const logLikelihood = -total(scoresAt(Object.values(fit.estimates)));
    expectNear(
      [fit.logLikelihood, fit.aic, fit.bic],
      [logLikelihood, 2 * names.length - 2 * logLikelihood, Math.log(3000) * names.length - 2 * logLikelihood],
      1e-10,
    );
    const { errors } = sandwich(scoresAt, Object.values(fit.estimates), 3e-5);
    expectNear(
      names.map((name, i) => fit.se[name] / errors[i]),
      names.map(() => 1),
      2e-3,
    );
  },
);

test("the residual tests are Ljung and Box's, and Engle and Ng's", () => {
  const series = sampleOf("GJR-N", 1000);
  const fit = fitModel(series, "GARCH-N", { mean: "zero" });
  const path = modelPath(fit, series);
  const z = Array.from(series, (y, t) => y * Math.exp(-path[t] / 2));
  const ljungBox = (values) => {
    const centred = values.map((x) => x - average(values));
    const product = (lag) => total(centred.map((x, t) => x * (centred[t - lag] ?? 0)));
    return (
      1000 * 1002 * total([1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((lag) => (product(lag) / product(0)) ** 2 / (1000 - lag)))
    );
  };
  // The regression is one line for each sign of yesterday's return.
  const squaredErrors = (days, slopes) => {
    const [x, y] = [days.map((t) => series[t - 1]), days.map((t) => z[t] ** 2)].map((values) =>
      values.map((value) => value - average(values)),
    );
    return (
      total(y.map((value) => value * value)) -
      (slopes * total(x.map((value, i) => value * y[i])) ** 2) / total(x.map((value) => value * value))
    );
  };
  const days = [...z.keys()].slice(1);
  const left = total(
    [true, false].map((fell) =>
      squaredErrors(
        days.filter((t) => series[t - 1] < 0 === fell),
        1,
      ),
    ),
  );
  const wanted = [
    [ljungBox(z), 10],
    [ljungBox(z.map((x) => x * x)), 10],
    [(squaredErrors(days, 0) - left) / (left / 995), 3],
  ];
  const { ljungBox: levels, ljungBoxSquares, signBias } = fit.residuals;
  expectNear(
    [levels, ljungBoxSquares, signBias.joint].flatMap(({ statistic, p }) => [statistic, p]),
    wanted.flatMap(([x, degrees]) => [x, chiSquareTail(x, degrees)]),
    1e-8,
  );
});

test("no model ends worse than one that it nests, on a series with little to find", () => {
  const returns = madeUpReturns(1200, "plain");
  const likelihood = (name) => fitModel(returns, name).logLikelihood;
  for (const chain of [
    ["T-L", "T-L+long", "T-L+long+skew", "T-L+lev+long+skew", "T-L+all"],
    ["GARCH-T", "GJR-T", "GJR-T+nu", "APARCH-T+nu", "APARCH-T+all"],
  ]) {
    const values = chain.map(likelihood);
    for (let i = 1; i < chain.length; i++) expect(values[i], chain[i]).toBeGreaterThan(values[i - 1] - 1e-6);
  }
});

test.each(["G-C", "T-L", "T-M"])("with no options %s is the paper's filter", (name) => {
  const returns = madeUpReturns(1500);
  const paper = fitFilter(returns, makeCell(name, tuning));
  const { estimates, se } = fitModel(returns, name, { ...tuning, mean: "zero" });
  expectNear(
    [(1 - estimates.phi) * estimates.level, estimates.phi, estimates.alpha, se.alpha],
    [paper.omega, paper.phi, paper.alpha, paper.se.alpha],
    1e-6,
  );
});

test("an optimum on a bound is accepted and marked, and has no standard error", () => {
  const random = createRandom(1);
  const growing = fitModel(
    madeUpReturns(3000).map((_, t) => random.normal() * Math.exp(t / 300)),
    "T-L+nu",
    { mean: "zero" },
  );
  expect(growing).toMatchObject({
    accepted: true,
    estimates: { phi: 1 },
    se: { phi: null, alpha: expect.any(Number) },
  });
  const uniform = madeUpReturns(2000).map((y) => Math.sign(y) * Math.abs(y) ** 0.6);
  expect(fitModel(uniform, "GARCH-T+nu")).toMatchObject({ accepted: true, onBound: ["nu"], se: { nu: null } });
});

test("a real rejection is said in plain words, and gives no forecasts", () => {
  const fit = fitModel(
    madeUpReturns(600).map((y, t) => (t % 6 ? 0 : y)),
    "T-L+all",
    { mean: "zero" },
  );
  expect([fit.accepted, fit.reason]).toEqual([false, expect.not.stringMatching(/Hessian|eigenvalue|\d/)]);
  expect(() => forecastModel(fit)).toThrow(/rejected/);
});

test("a fit survives JSON, and stepping it is filtering the longer series", () => {
  const series = sampleOf("T-L+all", 1011).map((y) => y + 0.2);
  const fit = fitModel(series.subarray(0, 1001), "t-l+SKEW+nu+long+lev");
  expect([JSON.parse(JSON.stringify(fit)), fit.model]).toEqual([fit, "T-L+all"]);
  const stepped = series.subarray(1001).reduce(stepModel, fit);
  const sd = Math.exp(modelPath(fit, series).at(-1) / 2);
  const { variance, var: valueAtRisk } = forecastModel(stepped);
  expectNear(
    [variance, valueAtRisk[0.025]],
    [sd * sd, fit.mean + sd * skewedStudent(fit.estimates.nu, fit.estimates.skew).quantile(0.025)],
    1e-10,
  );
});

test("over a horizon GJR's variance follows its closed form, and both components of +long carry on", () => {
  const { horizon } = forecastModel({ model: "GJR-N", estimates: TRUTHS["GJR-N"], state: [3] }, { horizon: 6 });
  for (const { day, variance, mcse } of horizon)
    expect(Math.abs(variance - 1 - 2 * 0.95 ** (day - 1))).toBeLessThan(4 * mcse.variance + 1e-12);
  const estimates = { level: 0.1, phi: 0.5, alpha: 0, phiLong: 0.9, alphaLong: 0 };
  const still = forecastModel({ model: "T-L+long", estimates, state: [1, -2] }, { horizon: 3, paths: 100 });
  expectNear(
    [still.horizon[2].variance, still.es[0.05]],
    [Math.exp(0.1 + 0.25 - 1.62), Math.exp(-0.45) * law(6).shortfall(0.05)],
    1e-8,
  );
});

test.each([
  ["T-M+skew", /T-M does not take \+skew/],
  ["GJR-T+lev", /GJR-T does not take \+lev/],
  ["G-L+nu", /G-L does not take \+nu/],
  ["FIGARCH", /no model "FIGARCH".*APARCH-T/],
])("%s is refused by name", (name, message) => {
  expect(() => parseModel(name)).toThrow(message);
});

test("a cell has no derivative in y, and says so", () => {
  const [y, lambda] = ["y", "lambda"].map(variable);
  expect(() => differentiate(fixedCell(makeCell("T-C")).driver(y, lambda), y)).toThrow(/in λ alone/);
});
