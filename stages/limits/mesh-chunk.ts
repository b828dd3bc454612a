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
  const columns = new Map<string, number[]>();
  const keep = (name: string, values: number[]): void => {
    if (!columns.has(name)) columns.set(name, []);
    columns.get(name)?.push(...values);
  };
  for (let done = 0; done < count; done += MESH_PATHS) {
    simulate(random, (time, read) => {
      if (followed < 0 && time < horizon) return;
      for (const [c, name] of LIMIT_CELLS.entries()) {
        if (followed >= 0) keep(`${name}/at/${time}`, read(c, followed).states);
        for (const [m, exponent] of time === horizon ? meshExponents.entries() : []) {
          const { states, variation } = read(c, m);
          keep(`${name}/${exponent}/state`, states);
          keep(`${name}/${exponent}/variation`, variation);
        }
      }
    });
  }
  const tallies = new Tallies();
  for (const [name, values] of columns) tallies.add(name, values.slice(0, count));
  return { files: { tallies: tallies.toArrow() } };
}
