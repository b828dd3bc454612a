// How often do the 95% intervals hold the truth, when each cell's own filter makes the data?
import { CELLS, createRandom, fitFilter, makeCell, simulate } from "../dist/index.js";
import { printTable } from "./measure.js";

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
