// The two main effects, each averaged over the other factor, with percentile intervals from the panel's bootstrap.

import { type BootstrapDesign, combine, percentileInterval, type Resampled } from "../../lib/inference/bootstrap.ts";
import { CELLS, type CellName, splitName } from "../../lib/scoring/names.ts";
import { percent } from "../../lib/text/numbers.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { resamplePanel } from "../evaluate/days.ts";
import { Findings } from "../findings.ts";

interface Args {
  design: BootstrapDesign;
  level: number;
  confidence: number;
}

export default function effects({ design, level, confidence }: Args, inputs: Inputs): Outcome {
  const hit = `hit/${percent(level)}`;
  const { means } = resamplePanel(
    inputs,
    CELLS.flatMap((cell) => [`${cell}/${hit}`, `${cell}/qlike`]),
    design,
  );
  const findings = new Findings();

  /** The mean of the cells that pass the test less that of the rest. It is left out if a cell has a rejected fit. */
  function put(name: string, column: string, scale: number, isFirst: (cell: CellName) => boolean): void {
    const all = CELLS.flatMap((cell) => means.get(`${cell}/${column}`) ?? []);
    if (all.length < CELLS.length) return;
    const count = CELLS.filter(isFirst).length;
    const weightOf = (cell: CellName): number => (isFirst(cell) ? scale / count : -scale / (CELLS.length - count));
    const zero: Resampled = { estimate: 0, deviations: new Float64Array(design.draws) };
    const effect = all.reduce((total, each, c) => combine(total, each, (a, b) => a + weightOf(CELLS[c]) * b), zero);
    const [low, high] = percentileInterval(effect, confidence);
    findings.put(`effect/${name}`, { mean: effect.estimate, low, high });
  }

  put("student_coverage", hit, 100, (cell) => splitName(cell)[0] === "T");
  put("robust_qlike", "qlike", 1, (cell) => splitName(cell)[1] !== "L");
  return { files: { results: findings.toCsv() } };
}
