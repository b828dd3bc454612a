// Do time and memory grow linearly with a file's rows?
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { quotesCsv } from "../test/support/quotes.js";
import { printTable, psf, scratch } from "./measure.js";

const folder = scratch();
const rows = [60_000, 600_000].map((count) => {
  writeFileSync(join(folder, "prices.csv"), quotesCsv("rows", count));
  const costs = ["inspect", "fit"].map((command) => psf(folder, command, "prices.csv"));
  return [count, ...costs.map(({ seconds, megabytes }) => `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`)];
});
printTable(["Rows", "psf inspect", "psf fit, all cells"], rows);
