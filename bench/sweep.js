// The default sweep beside a loop of `psf run --set` with one cache, which is estimated from a sample of its variants.
import { panelFlags, printTable, psf, scratch } from "./measure.js";

const sweep = psf(scratch(), "sweep", ...panelFlags());
const { variants } = sweep.json;
const few = psf(
  scratch(),
  "sweep",
  "--vary",
  "model.nu=4,10",
  "--vary",
  "panel.trainFraction=0.6,0.8",
  "--grid",
  ...panelFlags(),
);

// Neighbours share work, so the sample is of runs of neighbours, each after a run that warms the cache and is not timed.
const [RUNS, LENGTH] = [4, 4];
const folder = scratch();
const secondsOf = ({ set }) =>
  psf(
    folder,
    "run",
    ...panelFlags(),
    ...Object.entries(set).flatMap(([key, value]) => ["--set", `${key}=${JSON.stringify(value)}`]),
  ).seconds;
const cold = secondsOf({ set: {} });
const sample = Array.from({ length: RUNS }, (_, k) => {
  const from = Math.floor(((k + 0.5) * variants.length) / RUNS);
  return variants
    .slice(from - 1, from + LENGTH)
    .map(secondsOf)
    .slice(1);
}).flat();
const loop = cold + (variants.length * sample.reduce((a, b) => a + b)) / sample.length;

printTable(
  ["Variants", "psf sweep", "The loop", "Ratio", "Peak memory", "With 4 variants"],
  [
    [
      variants.length,
      `${sweep.seconds.toFixed(0)} s`,
      `${loop.toFixed(0)} s`,
      (sweep.seconds / loop).toFixed(2),
      `${sweep.megabytes.toFixed(0)} MB`,
      `${few.megabytes.toFixed(0)} MB`,
    ],
  ],
);
