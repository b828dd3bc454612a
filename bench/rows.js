// Do time and memory grow linearly with a file's rows? PSF_BEFORE adds the reader of another built checkout.
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { quotesCsv } from "../test/support/quotes.js";
import { inCheckout, printTable, psf, scratch, timed } from "./measure.js";
import { printRounds } from "./rounds.js";

const folder = scratch();
const rows = [6000, 60_000, 600_000].map((count) => {
  writeFileSync(join(folder, "prices.csv"), quotesCsv("rows", count));
  const costOf = (command) => {
    const { seconds, megabytes } = psf(folder, command, "prices.csv");
    return `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`;
  };
  return [count, costOf("inspect"), costOf("fit"), count > 60_000 ? "" : costOf("backtest")];
});
printTable(["Rows", "psf inspect", "psf fit, all cells", "psf backtest"], rows);

if (process.env.PSF_BEFORE) {
  const roots = [inCheckout(""), resolve(process.env.PSF_BEFORE)];
  const inspect = (root) => timed(process.execPath, [join(root, "bin/psf.js"), "inspect", "prices.csv"], folder);
  printRounds(5, () => ({ "`psf inspect` on 600,000 rows": roots.map((root) => inspect(root).seconds) }));
}
