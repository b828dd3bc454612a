// The replication beside SciPy and NumPy.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inCheckout, panelFlags, psf, scratch, timed } from "./measure.js";
import { peer } from "./peer.js";
import { printRounds, repeated } from "./rounds.js";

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

const data = panelFlags();
let peak = 0;

printRounds(5, () => {
  const folder = scratch();
  const cold = psf(folder, "run", "--jobs", "2", ...data);
  const [a, b] = [peer("fits.py", folder), peer("contamination.py")];
  assertAgreement(folder, a, 0.01);
  assertAgreement(folder, b, 0.02);
  peak = Math.max(peak, cold.megabytes);
  // In a whole run the stages overlap, so each of these has a cold run of its own.
  const alone = (stage, jobs) => psf(scratch(), "run", stage, "--jobs", jobs, ...data).stages[stage];
  const node = (...args) => repeated(7, () => timed(process.execPath, args, folder).seconds);
  return {
    "fit, two workers, against (a)": [alone("fit", "2"), a.seconds],
    "fit, one worker, against (a)": [alone("fit", "1"), a.seconds],
    "contamination, two workers, against (b)": [alone("contamination", "2"), b.seconds],
    "contamination, one worker, against (b)": [alone("contamination", "1"), b.seconds],
    "The whole cold run, against (a) + (b)": [cold.seconds, a.seconds + b.seconds],
    "A run with nothing to do, against `node -e 0`": [node(inCheckout("bin/psf.js"), "run", ...data), node("-e", "0")],
  };
});
console.log(`Peak memory of the cold run: ${peak.toFixed(0)} MB\n`);
