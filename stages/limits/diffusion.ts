import { standardError } from "../../lib/numerics/moments.ts";
import { createRandom } from "../../lib/numerics/random.ts";
import { logLogSlope, square } from "../../lib/numerics/statistics.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import { LIMIT_CELLS } from "../../lib/scoring/names.ts";
import { riskGeometry } from "../../lib/theory/geometry.ts";
import { diffusionCharacteristics, incrementMoments } from "../../lib/theory/mesh.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Curves } from "../curves.ts";
import { Findings, withError } from "../findings.ts";
import type { Params } from "../params/schema.ts";
import { Tallies } from "../tallies.ts";

export default function diffusion(
  args: Params["limits"]["diffusion"] & { seed: number; beta: number },
  inputs: Inputs,
): Outcome {
  const { alpha, horizon, meshExponents, replications } = args;
  const tallies = Tallies.merged(inputs);
  const [findings, curves] = [new Findings(), new Curves()];
  const meshes = meshExponents.map((k) => 1 / (1 << k));

  // One common draw per replication, taken a chunk at a time like the paths.
  const random = createRandom(args.seed, "diffusion/driver");
  const cells = LIMIT_CELLS.map((name) => makeCell(name, args));
  for (let done = 0; done < replications; done += args.chunk) {
    const draws = random.normals(new Float64Array(Math.min(args.chunk, replications - done)));
    for (const cell of cells)
      tallies.add(
        `${cell.name}/driver`,
        draws.map((z) => cell.update(z, 0).driver),
      );
  }

  for (const cell of cells) {
    const { mean, ...covariance } = diffusionCharacteristics(cell);
    const limit = square(alpha) * covariance.Xi;
    const moments = meshes.map((h) => incrementMoments(cell, h, args));
    const errors = moments.map(({ second }) => Math.abs(second - limit));
    const driver = tallies.get(`${cell.name}/driver`);
    findings.put(`diffusion/${cell.name}`, {
      ...riskGeometry(cell),
      ...covariance,
      exact_mean: mean,
      limit,
      slope: logLogSlope(meshes, errors),
      ...withError("driver_mean", driver.mean, standardError(driver)),
      driver_mean_se: standardError(driver),
    });
    const ratios = meshExponents.map((k) => {
      const variation = tallies.get(`${cell.name}/${k}/variation`);
      findings.put(
        `diffusion/${cell.name}/${k}`,
        withError("variation", variation.mean / horizon, standardError(variation) / horizon),
      );
      return variation.mean / horizon;
    });
    curves.add("diffusion/second", cell.name, meshes, errors);
    curves.add(
      "diffusion/fourth",
      cell.name,
      meshes,
      moments.map(({ fourth }) => fourth),
    );
    curves.add("diffusion/variation", cell.name, meshes, ratios);
    curves.add(
      "diffusion/limit",
      cell.name,
      meshes,
      meshes.map(() => limit),
    );
  }
  return { files: { results: findings.toCsv(), curves: curves.toArrow() } };
}
