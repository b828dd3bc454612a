import { trainingLength } from "../../lib/estimation/sample.ts";
import { bootstrapError, stationaryBootstrap } from "../../lib/inference/bootstrap.ts";
import { bootstrapCorrelation } from "../../lib/inference/smooth-functions.ts";
import { createRandom } from "../../lib/numerics/random.ts";
import { heavyTailedReturns, latentPath } from "../../lib/theory/stress-paths.ts";
import type { Outcome } from "../../pipeline/task.ts";
import { putExtremes } from "../extremes.ts";
import { Findings, withError } from "../findings.ts";
import type { Params } from "../params/schema.ts";
import { fitted, isFlat, isMeasurable, type StressDesign } from "./admissible.ts";

type Args = StressDesign & Omit<Params["stress"]["heavyTails"], "nu"> & { nu: number; key: string };

/** How well each refitted filter tracks the latent path when the innovations have tail index ν. */
export default function heavyTails(args: Args): Outcome {
  const { seed, generator, key, days } = args;
  const latent = latentPath(args, createRandom(seed, "heavytail/latent", generator));
  const returns = heavyTailedReturns(latent, args.nu, createRandom(seed, key, generator));
  const train = trainingLength(days, args.trainFraction);
  const resamples = stationaryBootstrap(days - train, { ...args, name: `${key}/bands` });
  const findings = new Findings();
  for (const cell of args.cells) {
    const tracked = fitted(cell, returns, train, args)(returns);
    const { path, status, crossings } = tracked;
    findings.put(`${key}/${cell}`, { status, crossings, admissible: status === "admissible" });
    if (!isMeasurable(tracked) || isFlat(path)) continue;
    const correlation = bootstrapCorrelation(path, latent.subarray(train), resamples);
    findings.put(`${key}/${cell}`, withError("correlation", correlation.estimate, bootstrapError(correlation)));
  }
  putExtremes(findings, key, "correlation", args.cells);
  return { files: { results: findings.toCsv() } };
}
