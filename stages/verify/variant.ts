import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { CLAIMS } from "./claims.ts";
import { type Judged, judge, METRICS } from "./collect.ts";
import { CONCLUSIONS } from "./conclusions.ts";

/** What the sweep keeps of one variant. */
export interface VariantResults {
  conclusions: Record<"id" | "verdict" | "evidence", string>[];
  numbers: Record<string, number>;
}

/** It judges as `verify` does. The claims follow the checks. */
export default function judgeVariant(args: Judged, inputs: Inputs): Outcome {
  const { findings, conclusions } = judge(args, inputs, [...CONCLUSIONS, ...CLAIMS]);
  const rejected = [...findings.notes.keys()].filter((key) => /^fit\/.*\/reason$/.test(key)).length;
  const headline = [...findings.numbers].filter(([key]) => METRICS.test(key) || key.startsWith("effect/"));
  const results: VariantResults = {
    conclusions: conclusions.map(({ id, verdict, evidence }) => ({ id, verdict, evidence })),
    numbers: { ...Object.fromEntries(headline), "fits/rejected": rejected },
  };
  return { files: { summary: JSON.stringify(results) } };
}
