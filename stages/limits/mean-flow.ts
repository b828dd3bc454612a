import { standardError } from "../../lib/numerics/moments.ts";
import { range } from "../../lib/numerics/range.ts";
import { linspace } from "../../lib/numerics/statistics.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import { student } from "../../lib/scoring/densities/student.ts";
import { LIMIT_CELLS } from "../../lib/scoring/names.ts";
import { meanDriver, meanFlow } from "../../lib/theory/mesh.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Curves } from "../curves.ts";
import { Findings, withError } from "../findings.ts";
import type { Params } from "../params/schema.ts";
import { Tallies } from "../tallies.ts";

/** The simulated filter against the ODE that it should follow: its mean in time, and its distance as the mesh shrinks. */
export default function flow(args: Params["limits"]["meanFlow"] & { beta: number }, inputs: Inputs): Outcome {
  const { alpha, kappa, horizon } = args;
  const tallies = Tallies.merged(inputs);
  const [findings, curves] = [new Findings(), new Curves()];
  for (const cell of LIMIT_CELLS) {
    const drift = alpha * meanDriver(makeCell(cell, { beta: args.beta }), student(args.nu));
    const ode = meanFlow(drift, kappa, horizon);
    findings.put(`flow/${cell}`, { ode, fixed_point: drift / kappa });
    for (const k of args.meshExponents) {
      const state = tallies.get(`${cell}/${k}/state`);
      const rmse = Math.hypot(state.mean - ode, Math.sqrt(state.variance));
      findings.put(`flow/${cell}/${k}`, { ...withError("mean", state.mean, standardError(state)), rmse });
    }
    const [times, fine] = [range(horizon).map((t) => t + 1), linspace(0, horizon, 121)];
    curves.add(
      "flow/simulated",
      cell,
      times,
      times.map((time) => tallies.get(`${cell}/at/${time}`).mean),
    );
    curves.add(
      "flow/ode",
      cell,
      fine,
      fine.map((time) => meanFlow(drift, kappa, time)),
    );
  }
  return { files: { results: findings.toCsv(), curves: curves.toArrow() } };
}
