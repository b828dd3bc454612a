import { linspace } from "../../lib/numerics/statistics.ts";
import type { Cell } from "../../lib/scoring/cell.ts";
import { makeCell, type Tuning } from "../../lib/scoring/cells.ts";
import { GAUSSIAN_CELLS } from "../../lib/scoring/names.ts";
import {
  contaminatedNormal,
  normalisedDriver,
  pseudoTrueLogVariance,
  riskGeometry,
} from "../../lib/theory/geometry.ts";
import type { Outcome } from "../../pipeline/task.ts";
import { Curves } from "../curves.ts";
import { Findings } from "../findings.ts";
import type { Params } from "../params/schema.ts";

type Args = { tuning: Tuning } & Omit<Params["geometry"], "impulse" | "bandwidth">;

/** The variance that each rule aims at when the data are contaminated, and how the tuning constants move it. */
export default function targets({ tuning, epsilon, tau, grossOutlier, ...grid }: Args): Outcome {
  const [findings, curves] = [new Findings(), new Curves()];
  const target = (cell: Cell, width: number): number =>
    Math.exp(pseudoTrueLogVariance(cell, contaminatedNormal(epsilon, width)));

  const widths = linspace(0, 1, 25).map((t) => 1 + (tau - 1) * t * t);
  for (const name of GAUSSIAN_CELLS) {
    const variances = widths.map((width) => target(makeCell(name, tuning), width));
    curves.add("target", name, widths, variances);
    findings.put(`target/${name}`, { variance: variances[widths.length - 1] });
  }
  curves.add(
    "target/closed",
    "G-L",
    widths,
    widths.map((width) => 1 + epsilon * (width - 1)),
  );

  const rows: [string, Cell][] = [
    ["G-L", makeCell("G-L")],
    ...grid.nu.map((nu): [string, Cell] => [`T-L/${nu}`, makeCell("T-L", { nu })]),
    ...grid.beta.map((beta): [string, Cell] => [`G-DP/${beta}`, makeCell("G-DP", { beta })]),
    ...grid.bandwidths.map((bandwidth): [string, Cell] => [`G-M/${bandwidth}`, makeCell("G-M", { bandwidth })]),
    ["G-C", makeCell("G-C")],
  ];
  for (const [key, cell] of rows) {
    const { J, K } = riskGeometry(cell);
    const response = Math.abs(normalisedDriver(cell)(grossOutlier));
    findings.put(`sensitivity/${key}`, { efficiency: K / (J * J), response, target: target(cell, tau) });
  }
  return { files: { results: findings.toCsv(), curves: curves.toArrow() } };
}
