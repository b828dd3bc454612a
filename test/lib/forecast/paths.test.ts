import { expect, test } from "vitest";
import { drawsFrom, replayedDraws } from "../../../lib/forecast/draws.ts";
import { latestForecast } from "../../../lib/forecast/latest.ts";
import { filterSimulation } from "../../../lib/forecast/simulation.ts";
import { createRandom, fitModel } from "../../../lib/index.ts";
import { observe } from "../../../lib/models/observed.ts";
import { filterOf } from "../../../lib/models/parameters.ts";
import { uniforms } from "../../../lib/numerics/random.ts";
import { median, quantileOfSorted, sorted } from "../../../lib/numerics/statistics.ts";
import { law } from "../../support/by-hand.ts";
import { expectNear, integrateTail } from "../../support/numbers.ts";
import { madeUpReturns } from "../../support/quotes.js";

const returns = madeUpReturns(700);
const extras = {
  range: returns.map((y, t) => Math.abs(y) + 1 + Math.sin(t) / 2),
  regressors: { x: returns.map((_, t) => Math.sin(t / 9)) },
};

test.each(["T-L+all", "T-DP+lev+skew", "G-C", "G-L+range+x", "GJR-T+x", "APARCH-N", "EGARCH-T", "EWMA"])(
  "the compiled paths of %s are the plain ones",
  (model) => {
    const fit = fitModel(returns, model, extras);
    const filter = filterOf(fit, observe(returns, extras));
    const [compiled, plain] = [filter, { ...filter, compiledPaths: undefined }].map((each) =>
      filterSimulation(each, fit.state),
    );
    const [fast, slow] = [compiled, plain].map((each) => each.days(301, drawsFrom(createRandom(1))));
    for (let day = 0; day < 4; day++) {
      const [found, wanted] = [fast, slow].map((days) => days.next().value);
      for (const part of ["variances", "returns"]) expectNear(found[part], wanted[part], 1e-9);
    }
    const replayed = replayedDraws(() => createRandom(1));
    const wanted = plain.sum(301, drawsFrom(createRandom(1)), 4);
    for (const found of [compiled.sum(301, replayed, 4), compiled.sum(301, replayed, 4)]) {
      for (const part of ["variances", "returns"]) expectNear(found[part], wanted[part], 1e-9);
    }
  },
);

test("uniforms in bulk are those drawn one at a time, and leave the stream where those do", () => {
  const [bulk, single] = [createRandom(1), createRandom(1)];
  for (const count of [3, 1000, 21, 512, 0]) {
    expect([...uniforms(bulk, count), bulk.normal()]).toEqual([
      ...Array.from({ length: count }, single.uniform),
      single.normal(),
    ]);
  }
});

test.each([100, 101, 1000])("the median of %i values, with ties, is the middle of the sorted ones", (count) => {
  for (const values of [madeUpReturns(count), madeUpReturns(count).map(Math.round)]) {
    expect(median(values) + 0).toBe(quantileOfSorted(sorted(values), 0.5) + 0);
  }
});

test("the simple shortfall is the mean of e^r − 1 over the misses, and no loss passes the position", () => {
  const wild = { returns: returns.map((y) => 60 * y) };
  const options = { model: "GARCH-T", levels: [0.01], seed: 1, areLogReturns: true };
  const { simple, variance, fit, es } = latestForecast(wild, { ...options, horizon: 1 });
  const { pdf, quantile } = law(6);
  const simpleAt = (z) => 100 * Math.expm1((fit.mean + Math.sqrt(variance) * z) / 100);
  const shortfall = integrateTail((z) => simpleAt(z) * pdf(z), quantile(0.01), -1) / 0.01;
  expectNear([simple.var[0.01], simple.es[0.01]], [simpleAt(quantile(0.01)), shortfall], 1e-7);
  expect(es[0.01]).toBeLessThan(-100);

  const later = latestForecast(wild, { ...options, horizon: 5 });
  expectNear(later.simple.var[0.01], 100 * Math.expm1(later.var[0.01] / 100), 1e-5);
  expect(later.simple.es[0.01]).toBeGreaterThan(100 * Math.expm1(later.es[0.01] / 100));
  expect(later.simple.es[0.01]).toBeLessThan(later.simple.var[0.01]);
});
