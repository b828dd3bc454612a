import { escape as asIs, op } from "arquero";
import { toCsv } from "../../lib/text/csv.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { csvRows, Findings } from "../findings.ts";
import { type Row, tidy } from "../tidy.ts";
import { isWithin } from "../verify/compare.ts";

const SINGLE_PATH = /^(heavytail|jumps)\/.*(correlation|_min|_max|deterioration|admissible)$/;
const VERDICT = /^(mcs\/((range|max)\/)?([GT]-\w+\/(member|markets)|retained)|(coverage|pit)\/.*\/kept)$/;

type Draw = { key: string; value: number; paper?: string; tolerance?: string };

/** 1 if the draw is within a distance of the paper's number, and nothing if the paper has none. */
const agrees = ({ value, paper }: Draw, distance: number): number | null =>
  paper === undefined ? null : Number(isWithin(value, Number(paper), distance));

/** op.mean's running update would print 17 of 40 as 0.4249999999999999. */
const mean = (column: string): string =>
  `d => op.valid(d.${column}) ? op.sum(d.${column}) / op.valid(d.${column}) : null`;

/** Each result's spread over the seeds, and how often it is as the paper prints it, or within its tolerance. */
export default function spread({ runs }: { runs: string[][] }, inputs: Inputs): Outcome {
  const draws = runs
    .flatMap((run) => [...Findings.gather(inputs, run).numbers])
    .filter(([key]) => SINGLE_PATH.test(key) || VERDICT.test(key))
    .map(([key, value]) => ({ key, value }));
  const printed = csvRows(inputs.bytes("verdicts"))
    .filter((row) => row[6] !== "not run")
    .map(([, key, paper, , tolerance]) => ({ key, paper, tolerance }));

  const table = tidy(draws, ["key", "value"])
    .lookup(tidy(printed, ["key", "paper", "tolerance"]), "key", "paper", "tolerance")
    .derive({
      as_printed: asIs((draw: Draw) => (VERDICT.test(draw.key) ? agrees(draw, 0) : null)),
      within: asIs((draw: Draw) => agrees(draw, Number(draw.tolerance))),
    })
    .groupby("key")
    .rollup({
      paper: op.any("paper"),
      seeds: op.count(),
      mean: mean("value"),
      min: op.min("value"),
      q05: op.quantile("value", 0.05),
      median: op.median("value"),
      q95: op.quantile("value", 0.95),
      max: op.max("value"),
      share_as_printed: mean("as_printed"),
      share_within_tolerance: mean("within"),
    });
  const header = table.columnNames();
  const rows = (table.objects() as Row[]).map((row) => header.map((name) => row[name] ?? ""));
  return { files: { spread: toCsv([header, ...rows]) } };
}
