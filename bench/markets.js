// Does the cost per market stay flat as the panel grows?
import { madeUpPanel, printTable, psf, scratch } from "./measure.js";

const STAGES = ["download", "preprocess", "fit", "evaluate", "bootstrap", "mcs", "robustness"];

const rows = [12, 120].map((count) => {
  const { stages, seconds, megabytes } = psf(scratch(), "run", "--jobs", "2", ...madeUpPanel(count));
  const each = (names) => `${((1000 * names.reduce((total, name) => total + stages[name], 0)) / count).toFixed(0)} ms`;
  return [count, each(["fit"]), each(STAGES), `${seconds.toFixed(0)} s`, `${megabytes.toFixed(0)} MB`];
});
printTable(["Markets", "fit, per market", "download to robustness, per market", "Whole run", "Peak memory"], rows);
