import { describeFailures, type GateFailure } from "../../lib/estimation/gates.ts";
import type { Findings } from "../findings.ts";

/** Notes under `key` whether a cell's fit passed its gates, and returns the warning to give if it did not. */
export function noteVerdict(findings: Findings, key: string, cell: string, failures: GateFailure[]): string[] {
  const reason = failures.length > 0 ? describeFailures(failures) : null;
  findings.put(`${key}/${cell}`, { accepted: reason === null, reason });
  return reason ? [`the ${cell} fit is rejected: ${reason}.`] : [];
}
