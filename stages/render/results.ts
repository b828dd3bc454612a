import type { Inputs } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";

let last: { bytes: Buffer; findings: Findings } | undefined;

/** The published results. A worker draws many exhibits from the same ones, so it parses them once. */
export function resultsOf(inputs: Inputs): Findings {
  const [results, notes] = [inputs.bytes("results"), inputs.bytes("notes")];
  const bytes = Buffer.concat([results, notes]);
  if (!last?.bytes.equals(bytes)) last = { bytes, findings: Findings.published(results, notes) };
  return last.findings;
}
