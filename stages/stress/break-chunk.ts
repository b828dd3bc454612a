import { createRandom } from "../../lib/numerics/random.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import { BREAK_TIMINGS, type BreakDesign, breakPaths } from "../../lib/theory/permanent-break.ts";
import type { Outcome } from "../../pipeline/task.ts";
import type { Chunk } from "../chunks.ts";
import { Tallies } from "../tallies.ts";

export default function breakChunk({
  design,
  first,
  count,
  seed,
  beta,
}: Chunk<BreakDesign> & { beta: number }): Outcome {
  const cells = (["G-L", "G-DP"] as const).map((name) => makeCell(name, { beta }));
  const runs = breakPaths(cells, design, count, createRandom(seed, `break/${first}`));
  const tallies = new Tallies();
  for (const timing of BREAK_TIMINGS) {
    const [log, robust] = runs.map(({ [timing]: { delay, excessLoss } }) => ({
      delay,
      excess_loss: excessLoss,
      censored: delay.map((day) => Number(day > design.after)),
    }));
    for (const name of ["delay", "excess_loss", "censored"] as const) {
      tallies.add(`${timing}/G-L/${name}`, log[name]);
      tallies.add(`${timing}/G-DP/${name}`, robust[name]);
      tallies.add(
        `${timing}/difference/${name}`,
        robust[name].map((value, i) => value - log[name][i]),
      );
    }
  }
  return { files: { tallies: tallies.toArrow() } };
}
