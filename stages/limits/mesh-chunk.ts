import { createRandom } from "../../lib/numerics/random.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import { gaussian } from "../../lib/scoring/densities/gaussian.ts";
import { student } from "../../lib/scoring/densities/student.ts";
import { LIMIT_CELLS } from "../../lib/scoring/names.ts";
import { MESH_PATHS, meshPaths } from "../../lib/theory/mesh.ts";
import type { Outcome } from "../../pipeline/task.ts";
import type { Chunk } from "../chunks.ts";
import type { Params } from "../params/schema.ts";
import { Tallies } from "../tallies.ts";

type Args = Chunk<Omit<Params["limits"]["meanFlow"], "nu"> & { nu?: number }> & {
  beta: number;
  arm: "diffusion" | "meanFlow";
};

/** Tallies each path's last state and quadratic variation. For the mean flow it also follows the finest mesh in time. */
export default function meshChunk({ design, first, count, seed, beta, arm }: Args): Outcome {
  const { alpha, kappa, horizon, meshExponents, nu } = design;
  const meshes = meshExponents.map((k) => ({
    stepsPerUnit: 1 << k,
    gain: alpha / (arm === "diffusion" ? Math.sqrt(1 << k) : 1 << k),
  }));
  const cells = LIMIT_CELLS.map((name) => makeCell(name, { beta }));
  const simulate = meshPaths(cells, { residuals: nu ? student(nu) : gaussian, kappa, horizon, meshes });
  const followed = arm === "meanFlow" ? meshExponents.indexOf(Math.max(...meshExponents)) : -1;
  const random = createRandom(seed, `${arm}/${first}`);
  const tallies = new Tallies();
  for (let done = 0; done < count; done += MESH_PATHS) {
    const kept = Math.min(MESH_PATHS, count - done);
    simulate(random, (time, read) => {
      if (followed < 0 && time < horizon) return;
      for (const [c, name] of LIMIT_CELLS.entries()) {
        if (followed >= 0) tallies.add(`${name}/at/${time}`, read(c, followed).states.subarray(0, kept));
        for (const [m, exponent] of time === horizon ? meshExponents.entries() : []) {
          const { states, variation } = read(c, m);
          tallies.add(`${name}/${exponent}/state`, states.subarray(0, kept));
          tallies.add(`${name}/${exponent}/variation`, variation.subarray(0, kept));
        }
      }
    });
  }
  return { files: { tallies: tallies.toArrow() } };
}
