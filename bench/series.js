// Do the time and memory of `psf forecast` stay flat, per series, as a wide file grows?
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRandom, simulateModel } from "../dist/index.js";
import { weekday } from "../test/support/quotes.js";
import { printTable, psf, scratch } from "./measure.js";
import { LIKE_AN_INDEX } from "./truth.js";

const DAYS = 3000;
const folder = scratch();
const rows = [29, 290].map((count) => {
  const names = Array.from({ length: count }, (_, i) => `S${i + 1}`);
  const columns = names.map((name) => simulateModel(LIKE_AN_INDEX, DAYS, createRandom(1, name)).returns);
  const lines = Array.from(columns[0], (_, t) => [weekday(t), ...columns.map((column) => column[t].toFixed(5))]);
  writeFileSync(join(folder, "wide.csv"), [["Date", ...names], ...lines].join("\n"));
  const { seconds, megabytes, json } = psf(folder, "forecast", "wide.csv", "--returns", "--jobs", "2");
  const answered = json.series.filter(({ variance }) => variance > 0).length;
  return [
    count,
    answered,
    `${seconds.toFixed(1)} s`,
    `${((1000 * seconds) / count).toFixed(0)} ms`,
    `${megabytes.toFixed(0)} MB`,
  ];
});
printTable(["Series", "Answered", "Whole command", "Per series", "Peak memory"], rows);
