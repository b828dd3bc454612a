// The everyday job: `psf forecast` on a folder of price files, beside a Python loop over arch. Both are whole commands.
import assert from "node:assert/strict";
import { copyFileSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pricesOf } from "../test/support/books.js";
import { quotesCsv, weekday } from "../test/support/quotes.js";
import { inCheckout, psf, scratch, stockReturns } from "./measure.js";
import { peer } from "./peer.js";
import { printRounds } from "./rounds.js";

const folder = scratch();
for (const part of ["panel", "stocks", "realized"]) {
  const from = inCheckout(`../shared/data/${part}`);
  const files = existsSync(from) ? readdirSync(from).filter((file) => !file.startsWith("DEX")) : [];
  for (const file of files) copyFileSync(join(from, file), join(folder, `${part}-${file}`));
  for (let i = files.length; i < 12; i++) writeFileSync(join(folder, `${part}-${i}.csv`), quotesCsv(part + i, 5500));
}
for (const [i, returns] of stockReturns().entries()) {
  const rows = pricesOf(returns.map((y) => Math.expm1(y / 100))).map((price, t) => [weekday(t), price.toPrecision(8)]);
  writeFileSync(join(folder, `dow-${i}.csv`), ["Date,Close", ...rows].join("\n"));
}

printRounds(3, () => {
  const ours = psf(scratch(), "forecast", folder, "--jobs", "1");
  const started = performance.now();
  const theirs = Object.keys(peer("many.py", folder));
  const seconds = (performance.now() - started) / 1000;
  assert.equal(ours.json.series.filter(({ variance }) => variance > 0).length, theirs.length);
  return {
    [`\`psf forecast\` on ${theirs.length} series, one worker, against a loop over arch's GJR`]: [
      ours.seconds,
      seconds,
    ],
  };
});
