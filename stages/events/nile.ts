import type { GateLimits } from "../../lib/estimation/gates.ts";
import { median } from "../../lib/numerics/statistics.ts";
import { fitLocation, LOCATION_CELLS, locationPath } from "../../lib/paper/location.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Curves } from "../curves.ts";
import { csvRows, Findings } from "../findings.ts";
import type { Params } from "../params/schema.ts";
import { noteVerdict } from "./verdict.ts";

type Args = Params["events"]["nile"] & { beta: number; gates: GateLimits };

/** Location filters of the Nile's flow, and how far one added outlier moves each. */
export default function nile({ startYears, injectionYear, injectionSize, beta, gates }: Args, inputs: Inputs): Outcome {
  const rows = csvRows(inputs.bytes("flows"));
  const [years, flows] = [0, 1].map((column) => rows.map((row) => Number(row[column])));
  const at = years.indexOf(injectionYear);
  const start = median(flows.slice(0, startYears));
  const fits = LOCATION_CELLS.map((cell) => fitLocation(flows.slice(0, at), { cell, beta, start }, gates));
  const unit = fits[LOCATION_CELLS.indexOf("G-L")].sigma;
  const shocked = flows.with(at, flows[at] + injectionSize * unit);
  const [findings, curves] = [new Findings(), new Curves().add("nile/flow", "flow", years, flows)];
  const warnings: string[] = [];

  for (const fit of fits) {
    const { cell, alpha, sigma, accepted } = fit;
    findings.put(`nile/${cell}`, { alpha, sigma });
    warnings.push(...noteVerdict(findings, "nile", cell, fit.failures));
    if (!accepted) continue;
    const clean = locationPath(flows, fit);
    const moved = locationPath(shocked, fit).map((level, t) => (level - clean[t]) / unit);
    const halved = years.find((_, t) => t > at + 1 && Math.abs(moved[t]) <= Math.abs(moved[at + 1]) / 2);
    findings.put(`nile/${cell}`, { displacement: moved[at + 1], half_decay_year: halved });
    curves.add("nile/level", cell, years, clean).add("nile/displacement", cell, years, moved);
  }
  return { files: { results: findings.toCsv(), curves: curves.toArrow() }, warnings };
}
