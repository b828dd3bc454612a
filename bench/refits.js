// Single fits and a backtest with daily refits, beside arch, on the first market.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fitGarch, fitModel, percentReturns, readSeries } from "../dist/index.js";
import { firstMarket, psf, scratch } from "./measure.js";
import { peer } from "./peer.js";
import { printRounds, secondsOf } from "./rounds.js";

const file = firstMarket();
const returns = percentReturns((await readSeries(file)).values);
const train = Math.floor(0.7 * returns.length);
const training = returns.subarray(0, train);
const given = join(scratch(), "returns.json");
writeFileSync(given, JSON.stringify({ returns: [...returns], train }));

printRounds(3, () => {
  const fit = (model) => secondsOf(() => assert.ok(fitModel(training, model).accepted));
  const ours = { garch: secondsOf(() => fitGarch(training)), gjr: fit("GJR-T+all"), all: fit("T-L+all") };
  const backtest = (...flags) => psf(scratch(), "backtest", file, "--model", "T-L+all", "--refit", "1", ...flags);
  const one = peer("refits.py", "one", given);
  const [two, single] = [backtest("--jobs", "2"), backtest("--jobs", "1")];
  const daily = peer("refits.py", "daily", given);
  assert.equal(two.json.models[0].refits, daily.refits);
  return {
    "Daily refits of `T-L+all`, two workers, against arch's GJR": [two.seconds, daily.seconds],
    "Daily refits of `T-L+all`, one worker, against arch's GJR": [single.seconds, daily.seconds],
    "One `GJR-T+all` fit, against arch's": [ours.gjr, one.gjr],
    "One `T-L+all` fit, against arch's APARCH": [ours.all, one.aparch],
    "One Gaussian GARCH fit, against arch's": [ours.garch, one.garch],
  };
});
