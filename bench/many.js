// The everyday job: `psf forecast` on a folder of price files, beside a Python loop over arch. All are whole commands, on one worker.

import assert from "node:assert/strict";
import { copyFileSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRandom } from "../dist/index.js";
import { pricesOf } from "../test/support/books.js";
import { quotesCsv, weekday } from "../test/support/quotes.js";
import { firstMarket, inCheckout, psf, scratch, stockReturns } from "./measure.js";
import { peer } from "./peer.js";
import { printRounds } from "./rounds.js";

const folder = scratch();
for (const part of ["panel", "stocks", "realized"]) {
  const from = inCheckout(`../shared/data/${part}`);
  const files = existsSync(from) ? readdirSync(from).filter((file) => !file.startsWith("DEX")) : [];
  for (const file of files) copyFileSync(join(from, file), join(folder, `${part}-${file}`));
  for (let i = files.length; i < 12; i++) writeFileSync(join(folder, `${part}-${i}.csv`), quotesCsv(part + i, 5500));
}
function pricesCsv(returns) {
  const rows = pricesOf(returns.map((y) => Math.expm1(y / 100))).map((price, t) => [weekday(t), price.toPrecision(8)]);
  return ["Date,Close", ...rows].join("\n");
}
for (const [i, returns] of stockReturns().entries()) writeFileSync(join(folder, `dow-${i}.csv`), pricesCsv(returns));

const [real, flat] = [scratch(), scratch()];
const FLAT_DAYS = 6200;
for (const file of readdirSync(folder).filter((name) => name.startsWith("panel"))) {
  copyFileSync(join(folder, file), join(real, file));
  const returns = createRandom(1, file).students(new Float64Array(FLAT_DAYS), 6);
  writeFileSync(join(flat, file), pricesCsv(returns));
}

const secondsOf = (...args) => psf(scratch(), ...args, "--jobs", "1").seconds;

printRounds(5, () => {
  const ours = psf(scratch(), "forecast", folder, "--jobs", "1");
  const started = performance.now();
  const theirs = Object.keys(peer("many.py", folder));
  const seconds = (performance.now() - started) / 1000;
  assert.equal(ours.json.series.filter(({ variance }) => variance > 0).length, theirs.length);
  return {
    [`\`psf forecast\` on ${theirs.length} series, against a loop over arch's GJR`]: [ours.seconds, seconds],
    "The same with `+prior`": [secondsOf("forecast", folder, "--model", "T-L+all+prior"), seconds],
    "`psf backtest --horizon 10`, against one day": [10, 1].map((days) =>
      secondsOf("backtest", firstMarket(), "--horizon", String(days)),
    ),
    "`psf forecast` on 12 series with no clustering, against 12 real ones": [flat, real].map((each) =>
      secondsOf("forecast", each),
    ),
  };
});
