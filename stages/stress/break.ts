import { BREAK_TIMINGS, type BreakTiming } from "../../lib/theory/permanent-break.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";
import { Tallies } from "../tallies.ts";

/** Both timings under their own keys, and the headline one under the plain keys too. */
export default function summariseBreak({ timing }: { timing: BreakTiming }, inputs: Inputs): Outcome {
  const tallies = Tallies.merged(inputs);
  const findings = new Findings();
  for (const row of ["G-L", "G-DP", "difference"]) {
    for (const name of ["delay", "excess_loss", "censored"]) {
      findings.put("break", tallies.estimate(`${timing}/${row}/${name}`, `${row}/${name}`));
      for (const each of BREAK_TIMINGS) findings.put("break", tallies.estimate(`${each}/${row}/${name}`));
    }
  }
  return { files: { results: findings.toCsv() } };
}
