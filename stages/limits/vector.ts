import { type VectorDesign, vectorCovariance } from "../../lib/theory/vector-ou.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";
import { Tallies } from "../tallies.ts";

/** The second moments of a simulated location-and-scale filter's error, beside the solution of the Lyapunov equation. */
export default function vector(design: VectorDesign, inputs: Inputs): Outcome {
  const tallies = Tallies.merged(inputs);
  const [[location, cross], [, scale]] = vectorCovariance(design);
  const findings = new Findings().put("vector/theory", { location, scale, cross });
  for (const name of ["location", "scale", "cross"]) findings.put("vector/simulated", tallies.estimate(name));
  return { files: { results: findings.toCsv() } };
}
