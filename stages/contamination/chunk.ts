import { createRandom } from "../../lib/numerics/random.ts";
import { makeCell, type Tuning } from "../../lib/scoring/cells.ts";
import { SIMULATED_CELLS } from "../../lib/scoring/names.ts";
import { type ContaminationDesign, PATHS } from "../../lib/theory/contamination.ts";
import { fastPairedPaths } from "../../lib/theory/fast-contamination.ts";
import type { Outcome } from "../../pipeline/task.ts";
import type { Chunk } from "../chunks.ts";
import { Tallies } from "../tallies.ts";

export default function chunk({
  design,
  first,
  count,
  seed,
  tuning,
}: Chunk<ContaminationDesign> & { tuning: Tuning }): Outcome {
  const simulate = fastPairedPaths(
    SIMULATED_CELLS.map((name) => makeCell(name, tuning)),
    design,
  );
  const tallies = new Tallies();
  for (let done = 0; done < count; done += PATHS) {
    const paths = simulate(() => createRandom(seed, `contamination/${first + done}`)).slice(0, count - done);
    const flagged = paths.filter(({ flaggedDays }) => flaggedDays > 0);
    SIMULATED_CELLS.forEach((cell, c) => {
      for (const [arm, prefix] of [
        ["clean", "clean_"],
        ["contaminated", ""],
      ] as const) {
        const ofPaths = paths.map(({ filters }) => filters[c][arm]);
        tallies.add(
          `${cell}/${prefix}bias`,
          ofPaths.map(({ error }) => error / design.days),
        );
        tallies.add(
          `${cell}/${prefix}mse`,
          ofPaths.map(({ squaredError }) => squaredError / design.days),
        );
        tallies.add(
          `${cell}/${prefix}max_dev`,
          ofPaths.map(({ maxError }) => maxError),
        );
      }
      tallies.add(
        `${cell}/flagged_update`,
        flagged.map((path) => path.filters[c].contaminated.flaggedUpdate / path.flaggedDays),
      );
    });
  }
  return { files: { tallies: tallies.toArrow() } };
}
