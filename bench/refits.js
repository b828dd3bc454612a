// Single fits and a backtest with daily refits, beside arch, on the first market.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  assessForecasts,
  backtest as backtestOf,
  fitGarch,
  fitModel,
  percentReturns,
  readSeries,
} from "../dist/index.js";
import { firstMarket, psf, scratch } from "./measure.js";
import { peer } from "./peer.js";
import { printRounds, secondsOf } from "./rounds.js";

const file = firstMarket();
const { values, extras } = await readSeries(file, { range: true });
const returns = percentReturns(values);
const train = Math.floor(0.7 * returns.length);
const training = returns.subarray(0, train);
const given = join(scratch(), "returns.json");
writeFileSync(given, JSON.stringify({ returns: [...returns], train }));

const { daily } = backtestOf(returns, { refit: 0 });
let seed = 1;

/** Every test of the default models, with their simulated p-values. A new seed keeps the draws from being reused. */
function testingSeconds() {
  const started = performance.now();
  seed++;
  for (const forecasts of daily) assessForecasts(returns.subarray(train), forecasts, { seed });
  return (performance.now() - started) / 1000;
}

printRounds(3, () => {
  const fit = (model, options) => secondsOf(() => assert.ok(fitModel(training, model, options).accepted));
  const ours = { garch: secondsOf(() => fitGarch(training)), gjr: fit("GJR-T+all"), all: fit("T-L+all") };
  const withRange = fit("T-L+all+range", { range: extras.range.subarray(0, train) });
  const backtest = (...flags) => psf(scratch(), "backtest", file, "--model", "T-L+all", "--refit", "1", ...flags);
  const one = peer("refits.py", "one", given);
  const [two, single] = [backtest("--jobs", "2"), backtest("--jobs", "1")];
  const theirs = peer("refits.py", "daily", given);
  assert.equal(two.json.models[0].refits, theirs.refits);
  return {
    "Daily refits of `T-L+all`, two workers, against arch's GJR": [two.seconds, theirs.seconds],
    "Daily refits of `T-L+all`, one worker, against arch's GJR": [single.seconds, theirs.seconds],
    "One `GJR-T+all` fit, against arch's": [ours.gjr, one.gjr],
    "One `T-L+all` fit, against arch's APARCH": [ours.all, one.aparch],
    "One Gaussian GARCH fit, against arch's": [ours.garch, one.garch],
    "One `T-L+all+range` fit, against `T-L+all`": [withRange, ours.all],
    "The tests of seven models, against the default `psf backtest`": [
      testingSeconds(),
      psf(scratch(), "backtest", file).seconds,
    ],
  };
});
