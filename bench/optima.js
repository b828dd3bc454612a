// Does the default reach as high a likelihood as another checkout's? PSF_BEFORE=DIR npm run bench -- optima
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as ours from "../dist/index.js";
import { checkoutBefore, panelFlags, printTable, stockReturns } from "./measure.js";

const theirs = await import(pathToFileURL(join(checkoutBefore(), "dist/index.js")).href);
const SAME = 1e-4;
const FLAT_LENGTHS = [1000, 1600, 2500, 4000, 6200];

const [, panel] = panelFlags();
const files = readdirSync(panel).filter((file) => file.endsWith(".csv") && !file.startsWith("DEX"));
const quotes = await Promise.all(files.map((file) => ours.readSeries(join(panel, file))));
const real = [...quotes.map(({ values }) => ours.percentReturns(values)), ...stockReturns()];

const windowsOf = (days) =>
  real.flatMap((returns) =>
    Array.from({ length: Math.floor(returns.length / days) }, (_, k) => returns.slice(k * days, (k + 1) * days)),
  );
const flat = Array.from({ length: 300 }, (_, seed) => {
  const out = new Float64Array(FLAT_LENGTHS[seed % FLAT_LENGTHS.length]);
  return ours.createRandom(seed, "flat").students(out, [3, 6, Infinity][seed % 3]);
});

/** In the returns' own units, though they are fitted in multiples of `unit`. A rejected fit is the lowest of all. */
function logLikelihood(library, returns, unit = 1) {
  const fit = library.fitModel(
    returns.map((y) => y / unit),
    "T-L+all",
  );
  return fit.accepted ? fit.logLikelihood - returns.length * Math.log(unit) : -Infinity;
}

function lowerAndHigher(found, standard) {
  const count = (isCounted) => found.filter((value, i) => isCounted(value - standard[i])).length;
  return `${count((gap) => gap < -SAME)}, ${count((gap) => gap > SAME)}`;
}

const samples = {
  "Real series": real,
  "Their windows of 1,000, 1,500 and 2,500 days": [1000, 1500, 2500].flatMap(windowsOf),
  "Independent draws, which have no clustering": flat,
};
printTable(
  ["Sample", "Fits", "Ours: lower, higher", "The other checkout in other units: lower, higher"],
  Object.entries(samples).map(([label, series]) => {
    const fitAll = (library, unit) => series.map((returns) => logLikelihood(library, returns, unit));
    const standard = fitAll(theirs);
    return [
      label,
      series.length,
      lowerAndHigher(fitAll(ours), standard),
      lowerAndHigher(fitAll(theirs, 100), standard),
    ];
  }),
);
