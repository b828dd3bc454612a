import { createRandom } from "../../lib/numerics/random.ts";
import { range } from "../../lib/numerics/range.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import { normalisedDriver } from "../../lib/theory/geometry.ts";
import { BREAK_TIMINGS, type BreakDesign, breakPath } from "../../lib/theory/permanent-break.ts";
import type { Outcome } from "../../pipeline/task.ts";
import type { Chunk } from "../stage.ts";
import { Tallies } from "../tallies.ts";

export default function breakChunk({
  design,
  first,
  count,
  seed,
  beta,
}: Chunk<BreakDesign> & { beta: number }): Outcome {
  const drivers = (["G-L", "G-DP"] as const).map((name) => normalisedDriver(makeCell(name, { beta })));
  const random = createRandom(seed, `break/${first}`);
  const paths = range(count).map(() => breakPath(drivers, design, random));
  const tallies = new Tallies();
  for (const timing of BREAK_TIMINGS) {
    for (const [name, field] of [
      ["delay", "delay"],
      ["excess_loss", "excessLoss"],
      ["censored", "censored"],
    ] as const) {
      const [log, robust] = [0, 1].map((c) => paths.map((path) => Number(path[c][timing][field])));
      tallies.add(`${timing}/G-L/${name}`, log);
      tallies.add(`${timing}/G-DP/${name}`, robust);
      tallies.add(
        `${timing}/difference/${name}`,
        robust.map((value, i) => value - log[i]),
      );
    }
  }
  return { files: { tallies: tallies.toArrow() } };
}
