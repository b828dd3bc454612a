import { mean, quantileOfSorted, sorted } from "../../lib/numerics/statistics.ts";
import { toCsv } from "../../lib/text/csv.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { csvRows, Findings } from "../findings.ts";
import { isWithin } from "../verify/compare.ts";

const SINGLE_PATH = /^(heavytail|jumps)\/.*(correlation|_min|_max|deterioration|admissible)$/;
const VERDICT = /^(mcs\/((range|max)\/)?([GT]-\w+\/(member|markets)|retained)|(coverage|pit)\/.*\/kept)$/;

/** Each result's spread over the seeds, and how often it is as the paper prints it, or within its tolerance. */
export default function spread({ runs }: { runs: string[][] }, inputs: Inputs): Outcome {
  const values = new Map<string, number[]>();
  for (const run of runs) {
    for (const [key, value] of Findings.gather(inputs, run).numbers) {
      if (SINGLE_PATH.test(key) || VERDICT.test(key)) values.set(key, [...(values.get(key) ?? []), value]);
    }
  }
  const tested = csvRows(inputs.bytes("verdicts")).filter((row) => row[6] !== "not run");
  const printed = new Map(tested.map(([, key, paper, , tolerance]) => [key, { paper, tolerance }]));
  const rows = [...values].map(([key, all]) => {
    const known = printed.get(key);
    const share = (tolerance: number): number | string =>
      known ? mean(all.map((value) => Number(isWithin(value, Number(known.paper), tolerance)))) : "";
    const quantiles = [0, 0.05, 0.5, 0.95, 1].map((p) => quantileOfSorted(sorted(all), p));
    return [
      key,
      known?.paper ?? "",
      all.length,
      mean(all),
      ...quantiles,
      VERDICT.test(key) ? share(0) : "",
      share(Number(known?.tolerance)),
    ];
  });
  const header = [
    "key",
    "paper",
    "seeds",
    "mean",
    "min",
    "q05",
    "median",
    "q95",
    "max",
    "share_as_printed",
    "share_within_tolerance",
  ];
  return { files: { spread: toCsv([header, ...rows]) } };
}
