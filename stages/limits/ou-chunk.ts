import { createRandom } from "../../lib/numerics/random.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import { LIMIT_CELLS } from "../../lib/scoring/names.ts";
import { type LocalDesign, localPaths } from "../../lib/theory/local-ou.ts";
import type { Outcome } from "../../pipeline/task.ts";
import type { Chunk } from "../chunks.ts";
import { Tallies } from "../tallies.ts";
import { addDistribution } from "./distribution.ts";

export default function ouChunk({
  design,
  first,
  count,
  seed,
  key,
  beta,
}: Chunk<LocalDesign> & { key: string; beta: number }): Outcome {
  const cells = LIMIT_CELLS.map((name) => makeCell(name, { beta }));
  const paths = localPaths(cells, design, count, createRandom(seed, `${key}/${first}`));
  const tallies = new Tallies();
  tallies.add("start", paths.starts);
  tallies.add("brownian", paths.brownian);
  tallies.add(
    "product",
    paths.starts.map((start, i) => start * paths.brownian[i]),
  );
  paths.cells.forEach(({ innovation, ...ends }, c) => {
    tallies.add(`${LIMIT_CELLS[c]}/innovation`, innovation);
    for (const [side, values] of Object.entries(ends)) {
      const name = `${LIMIT_CELLS[c]}/${side}`;
      tallies.add(name, values);
      tallies.add(
        `${name}/square`,
        values.map((value) => value * value),
      );
      if (design.randomStart) addDistribution(tallies, name, values, design.radius);
    }
  });
  return { files: { tallies: tallies.toArrow() } };
}
