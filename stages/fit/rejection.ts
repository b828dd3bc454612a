import type { Outcome } from "../../pipeline/task.ts";
import type { Findings } from "../findings.ts";

/** A rejected fit keeps its diagnostics and its reason, but gives the later stages no coefficients to use. */
export const rejection = (findings: Findings, reason: string): Outcome => ({
  files: { fit: findings.put("", { accepted: false, reason }).toCsv() },
  warnings: [`the fit is rejected: ${reason}.`],
});
