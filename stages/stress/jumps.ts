import { trainingLength } from "../../lib/estimation/sample.ts";
import { bootstrapError, stationaryBootstrap } from "../../lib/inference/bootstrap.ts";
import { bootstrapRmseGap } from "../../lib/inference/smooth-functions.ts";
import { createRandom } from "../../lib/numerics/random.ts";
import { jumpReturns, latentPath } from "../../lib/theory/stress-paths.ts";
import type { Outcome } from "../../pipeline/task.ts";
import { Findings, withError } from "../findings.ts";
import type { Params } from "../params/schema.ts";
import { fitted, isMeasurable, type StressDesign, type Tracked } from "./admissible.ts";

/** How much jumps add to each filter's tracking error, with its clean fit frozen and with a refit. */
export default function jumps(args: StressDesign & Params["stress"]["jumps"]): Outcome {
  const { seed, generator, days } = args;
  const latent = latentPath(args, createRandom(seed, "jumps/latent", generator));
  const { clean, jumped } = jumpReturns(latent, args, createRandom(seed, "jumps/returns", generator));
  const train = trainingLength(days, args.trainFraction);
  const resamples = stationaryBootstrap(days - train, { ...args, name: "jumps/errors" });
  const errorsOf = ({ path }: Tracked): Float64Array => path.map((lambda, t) => lambda - latent[train + t]);
  const findings = new Findings();
  for (const cell of args.cells) {
    const frozen = fitted(cell, clean, train, args);
    const baseline = frozen(clean);
    for (const [arm, run] of Object.entries({ frozen, refit: fitted(cell, jumped, train, args) })) {
      const tracked = run(jumped);
      const status = baseline.status === "admissible" ? tracked.status : baseline.status;
      findings.put(`jumps/${arm}/${cell}`, {
        status,
        crossings: tracked.crossings,
        admissible: status === "admissible",
      });
      if (!isMeasurable(tracked) || !isMeasurable(baseline)) continue;
      const gap = bootstrapRmseGap(errorsOf(tracked), errorsOf(baseline), resamples);
      findings.put(`jumps/${arm}/${cell}`, withError("deterioration", gap.estimate, bootstrapError(gap)));
    }
  }
  return { files: { results: findings.toCsv() } };
}
