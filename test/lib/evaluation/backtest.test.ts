import { expect, test } from "vitest";
import { assess } from "../../../lib/evaluation/assess.ts";
import { planBacktest, runBacktest, stepsOf, testedDays } from "../../../lib/evaluation/backtest.ts";
import { cumulativeGap, pitHistogram } from "../../../lib/evaluation/curves.ts";
import { dailyForecasts } from "../../../lib/evaluation/daily.ts";
import { rank } from "../../../lib/evaluation/ranking.ts";
import { refitRuns } from "../../../lib/evaluation/refits.ts";
import { fewPeriodsWarning } from "../../../lib/evaluation/thin.ts";
import { newsImpact } from "../../../lib/forecast/news-impact.ts";
import {
  acerbiSzekely,
  backtest,
  createRandom,
  dieboldMariano,
  duEscanciano,
  dynamicQuantile,
  fitModel,
  forecastModel,
  fz0Loss,
  gaussian,
  mcNeilFrey,
  modelConfidenceSet,
  quantileLoss,
  simulateModel,
  stationaryBootstrap,
  stepModel,
} from "../../../lib/index.ts";
import { filterOf } from "../../../lib/models/parameters.ts";
import { average, chiSquareTail, law } from "../../support/by-hand.ts";
import { expectNear } from "../../support/numbers.ts";

const estimates = { level: 0, phi: 0.9, alpha: 0.03, gamma: 0.1, phiLong: 0.99, alphaLong: 0.06, nu: 7, skew: 0.85 };
const series = simulateModel({ model: "T-L+all", estimates, mean: 0.05 }, 2500, createRandom(1)).returns;

test.each([
  ["T-L+all", undefined],
  ["T-DP+lev+nu", 1200],
  ["APARCH-T+all", 1500],
])("%s on a window of %s: a warm refit reaches the cold optimum, and forecasts on until the next", (model, window) => {
  const {
    daily: [found],
    models: [report],
  } = backtest(series, { models: [model], train: 0.8, refit: 7, window });
  expect(report).toMatchObject({ model, refits: 72, rejectedRefits: 0 });
  for (const day of [0, 7, 98, 210, 490]) {
    const cold = fitModel(series.subarray(window ? 2000 + day - window : 0, 2000 + day), model);
    const later = series.subarray(2000 + day, 2006 + day).reduce(stepModel, cold);
    for (const [fit, t] of [
      [cold, day],
      [later, day + 6],
    ]) {
      const { variance, var: valueAtRisk, es } = forecastModel(fit);
      expectNear(
        [found.variance[t], found.var[0.01][t], found.es[0.05][t], found.mean[t]],
        [variance, valueAtRisk[0.01], es[0.05], fit.mean],
        1e-4,
      );
    }
  }
});

test("changing the returns from day t on moves no forecast up to day t, and does move the next", () => {
  const short = series.subarray(0, 900);
  const run = (returns) =>
    backtest(returns, { models: ["T-L+lev+nu", "G-M", "GJR-N", "EWMA"], refit: 25, window: 600 }).daily;
  const before = run(short);
  for (const day of [0, 100, 113]) {
    run(short.map((y, t) => (t >= 630 + day ? 3 * y + 1 : y))).forEach((after, m) => {
      const known = ({ mean, variance, es }) => [mean, variance, es[0.01]].map((column) => column.slice(0, day + 1));
      expect(known(after)).toEqual(known(before[m]));
      expect(after.variance[day + 1]).not.toBe(before[m].variance[day + 1]);
    });
  }
});

test("a rejected refit is counted, and the last accepted estimates carry on", () => {
  const frozen = series.slice(0, 700).fill(0, 300, 560);
  const {
    models: [report],
    daily,
  } = backtest(frozen, { models: ["GARCH-N"], train: 3 / 7, refit: 250, window: 200, mean: "zero" });
  expect([report.refits, report.rejectedRefits]).toEqual([2, 1]);
  expect(daily).toEqual(
    backtest(frozen, { models: ["GARCH-N"], train: 3 / 7, refit: 0, window: 200, mean: "zero" }).daily,
  );
});

test("a first fit on too few returns steps down, and says why", () => {
  const [{ model, requested, skipped }] = backtest(series.subarray(0, 500), { models: ["T-L+all"], refit: 0 }).models;
  expect([requested, skipped[0]]).toEqual([
    "T-L+all",
    { model: "T-L+all", reason: "it needs 400 returns, and there are 350" },
  ]);
  expect(model).not.toBe("T-L+all");
});

test("each number of the report is its own function of the daily forecasts", () => {
  const { models, daily } = backtest(series, {
    models: ["T-L+all", "EWMA"],
    train: 0.6,
    refit: 0,
    levels: [0.025],
    seed: 3,
  });
  const r = series.subarray(1500);
  const [
    {
      variance,
      mean,
      pit,
      var: { 0.025: q },
      es: { 0.025: e },
    },
    report,
  ] = [daily[1], models[1]];
  const z = r.map((y, t) => (y - mean[t]) / Math.sqrt(variance[t]));
  expectNear(
    [report.qlike, report.log, pit[9]],
    [
      average(z.map((x, t) => Math.log(variance[t]) + x * x)),
      average(z.map((x, t) => Math.log(2 * Math.PI * variance[t]) / 2 + (x * x) / 2)),
      law(Infinity).cdf(z[9]),
    ],
    1e-9,
  );
  const losses = daily.map((each) => fz0Loss(r, each.var[0.025], each.es[0.025], 0.025));
  const { pValues } = modelConfidenceSet(
    { ...losses },
    { resamples: stationaryBootstrap(1000, { draws: 1999, meanBlock: 20, seed: 3, name: "compare" }) },
  );
  const tests = report.levels[0.025];
  expect(tests).toMatchObject({
    hits: r.filter((y, t) => y < q[t]).length,
    fz0: average(losses[1]),
    quantile: average(quantileLoss(r, q, 0.025)),
    dynamicQuantile: dynamicQuantile(r, q, 0.025),
    duEscanciano: duEscanciano(pit, 0.025),
    mcNeilFrey: mcNeilFrey(r, q, e, {
      volatility: variance.map(Math.sqrt),
      random: createRandom(3, "McNeil–Frey/0.025"),
    }),
    standing: { best: false, mcs: { p: pValues[1] }, dieboldMariano: dieboldMariano(losses[1], losses[0]) },
  });
  expect([report.passes, report.p <= 0.05, report.failures.length > 0]).toEqual([false, true, true]);
  expect(models[0].passes).toBe(true);
  expectNear(
    [tests.dynamicQuantile.p, tests.duEscanciano.conditional.p],
    [chiSquareTail(tests.dynamicQuantile.statistic, 7), chiSquareTail(tests.duEscanciano.conditional.statistic, 5)],
    1e-9,
  );
});

test("the report's curves are the news impact, the PIT's density and the running gap", () => {
  const curve = newsImpact(filterOf({ model: "GJR-N", estimates: { omega: 0.2, a: 0.05, b: 0.8, gamma: 0.1 } }), [4]);
  expectNear([curve[0].y, curve[60].y, curve[120].y], [0.85 + 36 * 0.15, 0.85, 0.85 + 36 * 0.05].map(Math.sqrt), 1e-12);
  expect([
    pitHistogram(Float64Array.of(0, 0.1, 0.3, 1), 2),
    [...cumulativeGap(Float64Array.of(3, 1), Float64Array.of(1, 2))],
  ]).toEqual([
    [1.5, 0.5],
    [2, 1],
  ]);
});

test("a backtest fits with the ν, β and mean that it is given", () => {
  const options = { nu: 3.5, beta: 0.4, mean: "zero" };
  const { daily } = backtest(series.subarray(0, 1000), { models: ["T-DP"], refit: 100, ...options });
  for (const day of [0, 200]) {
    const { var: wanted } = forecastModel(fitModel(series.subarray(0, 700 + day), "T-DP", options));
    expectNear(daily[0].var[0.01][day], wanted[0.01], 1e-5);
  }
});

test("a red light fails a model that no test rejects", () => {
  // Over 6,000 days the hits are as many as they should be, and far apart, but ten of them fall in the last 250.
  const isHit = (t) => (t < 5750 ? t % 115 === 57 : t % 25 === 12);
  const r = createRandom(1)
    .normals(new Float64Array(6000))
    .map((z, t) => (isHit(t) ? -2.4 - (t % 7) / 12 : Math.max(z, -2)));
  const daily = dailyForecasts(r, [{ density: gaussian, mean: 0, path: new Float64Array(6000) }], [0.01]);
  expect(assess(r, [daily], { levels: [0.01], seed: 1 })[0]).toMatchObject({
    passes: false,
    failures: ["traffic light at 1%"],
  });
});

test("a day whose shortfall is a gain is left out of FZ0, with a warning", () => {
  const stalled = series.slice(0, 1000).map((y, t) => (t > 750 && t < 900 ? 0.5 : y + 0.5));
  const { models, daily, warnings } = backtest(stalled, {
    models: ["EWMA", "GARCH-N"],
    refit: 0,
    levels: [0.001, 0.025],
  });
  const days = [...daily[0].pit.keys()].filter((t) => daily.every(({ es }) => es[0.025][t] < 0));
  const on = (values) => days.map((t) => values[t]);
  expect(warnings.filter(({ kind }) => kind === "shortfall")).toEqual([
    { kind: "shortfall", severity: "caution", message: expect.stringMatching(`^EWMA .* on ${300 - days.length} of`) },
  ]);
  for (const [m, { var: q, es }] of daily.entries()) {
    expectNear(
      models[m].levels[0.025].fz0,
      average(fz0Loss(on(stalled.subarray(700)), on(q[0.025]), on(es[0.025]), 0.025)),
      1e-12,
    );
  }
});

test("refits are 20 days apart up to 10,000 returns, and a hundred in all beyond", () => {
  const refitOf = (length, options = {}) =>
    planBacktest({ returns: new Float64Array(length).map((_, t) => Math.sin(t)) }, options).schedule.refit;
  expect([refitOf(10_000), refitOf(60_000), refitOf(60_000, { refit: 20 })]).toEqual([20, 180, 20]);
});

test.each([
  ["too deep", 1.5, true],
  ["too shallow", 0.5, false],
])(
  "McNeil–Frey rejects when the losses beyond the value at risk are too deep, and only then: %s",
  (_, depth, rejects) => {
    const r = createRandom(1)
      .normals(new Float64Array(4000))
      .map((z) => (z < -1.645 ? -1.645 + depth * (z + 1.645) : z));
    const { p } = mcNeilFrey(
      r,
      r.map(() => -1.645),
      r.slice().fill(law(Infinity).shortfall(0.05)),
    );
    expect(rejects ? p : 1 - p).toBeLessThan(0.01);
  },
);

test("Acerbi–Székely counts the hits by the value at risk, and weighs them by the shortfall", () => {
  // Returns of −1.5 and −3 are hits. Z₂ = 1 − (1.5/2 + 3/2)/(0.25·4).
  expectNear(acerbiSzekely([-1.5, 0.5, -3, -0.5], [-1, -1, -1, -1], [-2, -2, -2, -2], 0.25), -1.25, 1e-12);
  const { models, daily } = backtest(series, { models: ["EWMA"], refit: 0, levels: [0.05] });
  const [r, { var: q, es }] = [series.subarray(1750), daily[0]];
  const wanted = 1 - average(r.map((y, t) => (y < q[0.05][t] ? y / es[0.05][t] / 0.05 : 0)));
  expectNear(models[0].levels[0.05].acerbiSzekely, wanted, 1e-12);
});

test("a period bears its last date, the levels are in order, and the progress counts every step", () => {
  const returns = series.subarray(0, 200);
  const plan = planBacktest({ returns }, { models: ["EWMA"], train: 0.8, horizon: 4, levels: [0.1, 0.05, 0.2, 0.1] });
  const { dates } = testedDays(
    plan,
    returns.map((_, t) => t),
  );
  let steps = 0;
  runBacktest(plan, () => steps++);
  expect([[...dates], plan.levels, stepsOf(plan)]).toEqual([
    [163, 167, 171, 175, 179, 183, 187, 191, 195, 199],
    [0.05, 0.1, 0.2],
    steps,
  ]);
});

test("periods are too few for a level only if under five misses are expected", () => {
  const warn = (periods) => fewPeriodsWarning(periods, [0.01, 0.05], "period", "");
  expect([warn(500), warn(100)]).toEqual([
    [],
    [{ kind: "periods", severity: "caution", message: expect.stringContaining("risk at 1%:") }],
  ]);
});

test("an explosive forecast is dated by the first day of its period", () => {
  // One huge return on the sixth test day, and the Gaussian log filter explodes on the seventh.
  const returns = series.slice(0, 1030).with(1005, 40);
  for (const horizon of [1, 3]) {
    const { warnings } = backtest(returns, { models: ["G-L"], train: 1000 / 1030, refit: 0, horizon, levels: [0.05] });
    expect(warnings[0]).toEqual({
      kind: "explosive",
      severity: "unreliable",
      message: expect.stringContaining("for test day 7,"),
    });
  }
});

test("refits start afresh once 11% of the sample is new", () => {
  const runs = (schedule) => refitRuns(1200, { train: 1000, refit: 50, ...schedule });
  expect([runs(), runs({ window: 500 })]).toEqual([
    [[1050, 1100], [1150]],
    [[1050], [1100, 1150]],
  ]);
});

test("on under 200 days the ranking's blocks are a tenth of them", () => {
  const [a, b] = [0, 100].map((from) => series.slice(from, from + 100));
  const resamples = stationaryBootstrap(100, { draws: 1999, meanBlock: 10, seed: 1, name: "compare" });
  expect(rank([a, b], 1, { names: ["a", "b"] }).set.pValues).toEqual(
    modelConfidenceSet({ a, b }, { resamples }).pValues,
  );
});
