// DCC beside NumPy and SciPy, and the cost of a book as it grows.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { forecastBook } from "../dist/index.js";
import { madeUpBook, pricesOf } from "../test/support/books.js";
import { weekday } from "../test/support/quotes.js";
import { printTable, psf, scratch, stockReturns } from "./measure.js";
import { peer } from "./peer.js";
import { printRounds } from "./rounds.js";

const folder = scratch();
const stocks = stockReturns();
writeFileSync(join(folder, "stocks.csv"), [...stocks[0].keys()].map((t) => stocks.map((each) => each[t])).join("\n"));
printRounds(3, () => {
  const started = performance.now();
  const book = stocks.map((returns, i) => ({ name: `S${i}`, exposure: 1, returns }));
  const { correlation } = forecastBook(book, { model: "DCC-N:GARCH-N" });
  const seconds = (performance.now() - started) / 1000;
  const theirs = peer("dcc.py", join(folder, "stocks.csv"));
  assert.ok(Math.abs(theirs.a - correlation.a) + Math.abs(theirs.b - correlation.b) < 1e-3);
  return { "Gaussian DCC on 29 stocks, against NumPy and SciPy": [seconds, theirs.seconds] };
});

const rows = [50, 51, 500].map((count) => {
  const prices = madeUpBook(count, 2500).map(pricesOf);
  const names = prices.map((_, i) => `S${i + 1}`);
  const lines = prices[0].map((_, t) => [weekday(t), ...prices.map((each) => each[t].toPrecision(7))]);
  writeFileSync(join(folder, "wide.csv"), [["Date", ...names], ...lines].join("\n"));
  writeFileSync(
    join(folder, "book.csv"),
    ["name,value", ...names.map((name, i) => [name, i % 3 ? 100 : -100])].join("\n"),
  );
  const costs = ["T-L+all", "DCC-T:GARCH-N"].map((model) =>
    psf(folder, "forecast", "wide.csv", "--positions", "book.csv", "--model", model),
  );
  return [count, ...costs.map(({ seconds, megabytes }) => `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`)];
});
printTable(["Positions", "`T-L+all`", "`DCC-T:GARCH-N`"], rows);
