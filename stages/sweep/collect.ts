import { sweepHtml } from "../../exhibits/sweep/report.ts";
import { toCsv } from "../../lib/text/csv.ts";
import type { Outcome } from "../../pipeline/task.ts";
import { CLAIMS } from "../verify/claims.ts";
import { holdsIn, tally, type VariantRow } from "./tally.ts";

const SWEEP_FORMAT = 1;

/** `rows` begin with the base. */
export default function collect({
  rows,
  ...design
}: {
  rows: VariantRow[];
  confidence: number;
  isSample: boolean;
}): Outcome {
  const tallies = tally(rows);
  const kinds = new Map(tallies.map(({ id, kind }) => [id, kind]));
  const keys = [...new Set(rows.flatMap(({ choices }) => Object.keys(choices)))];
  const numbersOf = (row: VariantRow): [string, number][] => [
    ...tallies.flatMap(({ id }): [string, number][] => {
      const family = CLAIMS.some((claim) => claim.id === id) ? "claim" : "conclusion";
      return holdsIn(row, id) === undefined ? [] : [[`${family}/${id}/holds`, Number(holdsIn(row, id))]];
    }),
    ...Object.entries(row.results?.numbers ?? {}),
  ];
  const conclusionsOf = ({ name, results }: VariantRow): string[][] =>
    (results?.conclusions ?? []).map(({ id, verdict, evidence }) => [name, id, kinds.get(id) ?? "", verdict, evidence]);
  const metrics = {
    formatVersion: SWEEP_FORMAT,
    variants: rows.length - 1,
    failed: rows.slice(1).filter(({ error }) => error).length,
    conclusions: Object.fromEntries(tallies.map(({ id, claim: _, ...counts }) => [id, counts])),
  };
  const shown = rows.map((row) => ({
    name: row.name,
    choices: row.choices,
    error: row.error,
    holds: tallies.map(({ id }) => holdsIn(row, id) ?? null),
    numbers: row.results?.numbers ?? {},
  }));
  return {
    files: {
      "variants.csv": toCsv([
        ["variant", ...keys, "error"],
        ...rows.map(({ name, choices, error = "" }) => [name, ...keys.map((key) => choices[key] ?? ""), error]),
      ]),
      "conclusions.csv": toCsv([["variant", "id", "kind", "verdict", "evidence"], ...rows.flatMap(conclusionsOf)]),
      "results.csv": toCsv([
        ["variant", "key", "value"],
        ...rows.flatMap((row) => numbersOf(row).map((entry) => [row.name, ...entry])),
      ]),
      "metrics.json": `${JSON.stringify(metrics, null, 2)}\n`,
      "report.html": sweepHtml({ ...design, tallies, variants: shown }),
    },
  };
}
