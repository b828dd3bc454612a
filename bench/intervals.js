// How often do the 95% intervals hold the truth, when the model itself makes the data?
import { CELLS, createRandom, fitFilter, fitModel, makeCell, simulate, simulateModel } from "../dist/index.js";
import { MEASURED, measuredDays } from "../test/support/measured.js";
import { printTable } from "./measure.js";
import { LIKE_AN_INDEX, ROBUST } from "./truth.js";

const SAMPLES = 1000;
/** Near the S&P 500's estimates. */
const GAINS = {
  "G-L": 0.06,
  "G-DP": 0.11,
  "G-C": 0.58,
  "G-M": 0.39,
  "T-L": 0.11,
  "T-DP": 0.14,
  "T-C": 0.68,
  "T-M": 0.45,
};

function coverage(name, days) {
  const [cell, truth] = [makeCell(name, { bandwidth: 0.9 }), { omega: 0, phi: 0.98, alpha: GAINS[name] }];
  const fits = Array.from({ length: SAMPLES }, (_, i) =>
    fitFilter(simulate(cell, truth, days, createRandom(i, name)).returns, cell),
  );
  const accepted = fits.filter((fit) => fit.accepted);
  const share = (key) =>
    accepted.filter((fit) => Math.abs(fit[key] - truth[key]) <= 1.959964 * fit.se[key]).length / accepted.length;
  return [
    Object.keys(truth)
      .map((key) => (100 * share(key)).toFixed(1))
      .join(", "),
    SAMPLES - accepted.length,
  ];
}

printTable(
  ["Cell", "1,000 days: ω, φ, α (%)", "Rejected", "4,400 days: ω, φ, α (%)", "Rejected"],
  CELLS.map((name) => [name, ...coverage(name, 1000), ...coverage(name, 4400)]),
);

function modelCoverage({ model, estimates: truth }, sampleOf, days) {
  const fits = Array.from({ length: SAMPLES }, (_, i) => {
    const sample = sampleOf(days, i);
    return fitModel(sample.returns, model, { ...sample, mean: "zero" });
  });
  const accepted = fits.filter((fit) => fit.accepted);
  const share = (key) => {
    const given = accepted.filter((fit) => fit.se[key] !== null);
    const held = given.filter((fit) => Math.abs(fit.estimates[key] - truth[key]) <= 1.959964 * fit.se[key]);
    return ((100 * held.length) / given.length).toFixed(1);
  };
  const onBound = accepted.filter((fit) => fit.onBound.length > 0).length;
  return [days, ...Object.keys(truth).map(share), onBound, SAMPLES - accepted.length];
}

const simulated = (truth) => [truth, (days, i) => simulateModel(truth, days, createRandom(i, truth.model))];
for (const [truth, sampleOf] of [simulated(LIKE_AN_INDEX), [MEASURED, measuredDays], simulated(ROBUST)]) {
  printTable(
    [`${truth.model}: days`, ...Object.keys(truth.estimates).map((name) => `${name} (%)`), "On a bound", "Rejected"],
    [1000, 4400].map((days) => modelCoverage(truth, sampleOf, days)),
  );
}
