// Holds our GARCH, APARCH and our Model Confidence Set to Python's arch, on the same input. CI runs it; npm test does not.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { $ } from "zx";
import * as psf from "../../dist/index.js";
import { pythonWith } from "../support/python.js";

const DRAWS = 10_000;
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

const prices = await psf.readSeries(beside("../../node_modules/vega-datasets/data/sp500-2000.csv"));
const all = psf.percentReturns(prices.values);
const { paths, train, mean } = psf.compareFilters(all);
const returns = all.map((y) => y - mean);
const training = returns.subarray(0, train);
const byName = (names, column) => Object.fromEntries(names.map((name, i) => [name, [...column(name, i)]]));
const losses = {
  "S&P 500": byName(psf.CELLS, (cell) =>
    psf
      .qlike(
        returns.map((y) => y * y),
        paths[cell],
      )
      .subarray(train),
  ),
  simulated: byName([..."abcde"], (name, i) =>
    psf
      .createRandom(1, name)
      .normals(new Float64Array(1000))
      .map((z) => z + 0.03 * i),
  ),
};
const garch = [psf.gaussian, psf.student(6)].map((density) => psf.fitGarch(training, density));
const aparch = psf.fitModel(training, "APARCH-T+all", { mean: "zero" });

const python = await pythonWith("arch", ["arch"]);
const input = JSON.stringify({ returns: [...training], garch, aparch, losses, draws: DRAWS });
const theirs = (await $({ input })`${python} ${beside("with_arch.py")}`).json();

garch.forEach((ours, i) => {
  const gap = Math.max(...["omega", "a", "b"].map((name) => Math.abs(ours[name] / theirs.garch[i][name] - 1)));
  console.log(
    `${["Gaussian", "Student"][i]} GARCH: the coefficients differ from arch's by at most ${gap.toExponential(1)}, relatively`,
  );
  assert.ok(gap < 1e-3 && Math.abs(ours.score - theirs.garch[i].score) < 1e-7, JSON.stringify([ours, theirs.garch[i]]));
});

const { atOurs, best, estimates } = theirs.aparch;
const gap = Math.max(...Object.entries(estimates).map(([name, value]) => Math.abs(aparch.estimates[name] / value - 1)));
console.log(
  `APARCH: our log-likelihood is ${aparch.logLikelihood.toFixed(4)}. arch gives ${atOurs.toFixed(4)} there and ${best.toFixed(4)} at its own optimum, whose estimates differ by at most ${gap.toExponential(1)}, relatively`,
);
assert.ok(Math.abs(atOurs - aparch.logLikelihood) < 1e-6, "The two likelihoods are not one function.");
// arch's first variance moves with its estimates, which is worth a little to it.
assert.ok(best < aparch.logLikelihood + 0.01 && gap < 0.01, JSON.stringify([aparch.estimates, estimates]));

for (const [name, columns] of Object.entries(losses)) {
  const resamples = psf.stationaryBootstrap(Object.values(columns)[0].length, { draws: DRAWS, meanBlock: 20, seed: 1 });
  for (const statistic of ["range", "max"]) {
    const { pValues } = psf.modelConfidenceSet(columns, { statistic, resamples });
    const gap = Math.max(
      ...Object.entries(pValues).map(([model, p]) => Math.abs(p - theirs.mcs[name][statistic][model])),
    );
    console.log(`MCS, ${name}, ${statistic}: the p-values differ from arch's by at most ${gap.toFixed(4)}`);
    // Four standard errors of the gap between two independent runs, at the noisiest p.
    assert.ok(gap < 4 * Math.sqrt((2 * 0.25) / DRAWS), JSON.stringify([pValues, theirs.mcs[name][statistic]]));
  }
}
