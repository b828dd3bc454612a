// psf beside SciPy, NumPy and arch. Each round times all of them in turn, so that a slow spell slows both sides.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { tableFromIPC } from "@uwdata/flechette";
import { fitGarch } from "../dist/index.js";
import { pythonWith } from "../test/support/python.js";
import { inCheckout, madeUpPanel, median, printTable, psf, scratch, timed } from "./measure.js";

const ROUNDS = 5;
const panel = process.env.PSF_DATA || inCheckout("../shared/data/panel");
const data = existsSync(panel) ? ["--data", resolve(panel)] : madeUpPanel(12);
const python = await pythonWith("bench", ["numpy", "scipy", "numba", "pyarrow", "arch"]);
const peer = (script, ...args) => JSON.parse(timed(python, [inCheckout(`bench/peers/${script}`), ...args]).stdout);
const repeated = (times, measure) => median(Array.from({ length: times }, measure));

function garchSeconds(file) {
  const table = tableFromIPC(new Uint8Array(readFileSync(file)));
  const returns = table.getChild("return").toArray().subarray(0, table.getChild("train").toArray().indexOf(0));
  return repeated(21, () => {
    const started = performance.now();
    fitGarch(returns);
    return (performance.now() - started) / 1000;
  });
}

/** A baseline counts only if it computes what we do. */
function assertAgreement(folder, { results }, tolerance) {
  const ours = new Map(
    readFileSync(join(folder, "outputs/results.csv"), "utf8")
      .split("\n")
      .map((line) => line.split(",")),
  );
  for (const [key, value] of Object.entries(results))
    assert.ok(Math.abs(value / ours.get(key) - 1) < tolerance, `${key} is ${value} in the baseline`);
}

function round(number) {
  console.error(`Round ${number} of ${ROUNDS}, on ${existsSync(panel) ? "the panel" : "12 made-up markets"}`);
  const folder = scratch();
  const cold = psf(folder, "run", "--jobs", "2", ...data);
  const [a, b] = [peer("fits.py", folder), peer("contamination.py")];
  assertAgreement(folder, a, 0.01);
  assertAgreement(folder, b, 0.02);
  const alone = psf(scratch(), "run", "fit", "contamination", "--jobs", "1", ...data).stages;
  const markets = join(folder, "data/interim/preprocess/markets");
  const returns = join(markets, readdirSync(markets)[0], "returns.arrow");
  const node = (...args) => repeated(7, () => timed(process.execPath, args, folder).seconds);
  return {
    "fit, two workers, against (a)": [cold.stages.fit, a.seconds],
    "fit, one worker, against (a)": [alone.fit, a.seconds],
    "contamination, two workers, against (b)": [cold.stages.contamination, b.seconds],
    "contamination, one worker, against (b)": [alone.contamination, b.seconds],
    "One GARCH fit, against (c)": [garchSeconds(returns), peer("garch.py", returns).seconds],
    "The whole cold run, against (a) + (b)": [cold.seconds, a.seconds + b.seconds],
    "A run with nothing to do, against `node -e 0`": [node(inCheckout("bin/psf.js"), "run", ...data), node("-e", "0")],
    megabytes: cold.megabytes,
  };
}

const rounds = Array.from({ length: ROUNDS }, (_, i) => round(i + 1));
const rows = Object.keys(rounds[0])
  .slice(0, -1)
  .map((work) => {
    const [ours, theirs] = [0, 1].map((side) => median(rounds.map((each) => each[work][side])));
    const ratios = rounds.map(({ [work]: [mine, base] }) => (ours < theirs ? base / mine : mine / base));
    const spread = `${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)}`;
    return [
      work,
      `${ours.toPrecision(3)} s`,
      `${theirs.toPrecision(3)} s`,
      `${median(ratios).toFixed(1)} × ${ours < theirs ? "faster" : "as long"}`,
      spread,
    ];
  });
printTable(["Work", "psf", "Baseline", "Ratio", "Over the rounds"], rows);
console.log(`Peak memory of the cold run: ${Math.max(...rounds.map(({ megabytes }) => megabytes)).toFixed(0)} MB\n`);
