// The paper's cells under its own settings: eight starts, and gates that make them agree.

import { demand } from "../errors.ts";
import { type Diagnostics, type GateFailure, type GateLimits, gateLimits } from "../estimation/gates.ts";
import { buildObjective, sampleUnder } from "../estimation/objective.ts";
import { demandFittable } from "../estimation/sample.ts";
import type { Cell } from "../scoring/cell.ts";
import { fastPath } from "./fast-path.ts";
import { type Coefficients, paperModel, type Start } from "./filter.ts";

const DEFAULT_STARTS: Start[] = [-0.5, 0].flatMap((level) =>
  [0.95, 0.985].flatMap((phi) => [0.04, 0.1].map((gain) => ({ level, phi, gain }))),
);

export interface FitOptions {
  starts?: Start[];
  gates?: Partial<GateLimits>;
  /**
   * The CRPS and density-power criteria carry the units of the returns, so the gates measure them in multiples of this
   * return. The default, the root mean square, makes the gates the same in any units.
   */
  unit?: number;
}

export interface Fit extends Coefficients {
  cell: string;
  /** The mean training score. */
  score: number;
  /** Whether every gate passed. If not, the coefficients are the best found, and `failures` says what is wrong. */
  accepted: boolean;
  failures: GateFailure[];
  diagnostics: Diagnostics;
  /** HAC sandwich standard errors, or null with the reason in `seNote`. */
  se: Coefficients | null;
  /** Whether the paper's asymptotic theorem covers this cell. */
  seCovered: boolean;
  seNote: string | null;
}

/** Why the paper's asymptotic theorem does not reach a cell, if it does not. */
function theoremGap(cell: Cell): string | null {
  if (cell.lengthScale ?? cell.kernel)
    return "outside the paper's theorem: the bandwidth is estimated from the same sample";
  const steepest = Math.abs(cell.update(1e8, 0).slope);
  return steepest > 1e8 ? "outside the paper's theorem: the driver's slope is unbounded" : null;
}

export function fitCell(
  returns: Float64Array,
  cell: Cell,
  { starts = DEFAULT_STARTS, gates, unit }: FitOptions = {},
): Fit {
  demandFittable(returns);
  const usual = sampleUnder(cell, { y: returns });
  const sample = { ...usual, unit: unit ?? usual.unit };
  const objective = buildObjective(paperModel(starts), sample, gateLimits(gates), fastPath(sample));
  const optimum = objective.examine(objective.search(objective.ownStarts()), { standardErrors: true });
  const { coefficients, score, accepted, failures, diagnostics, covariance } = optimum;
  const [omega, phi, alpha] = covariance?.map((row, i) => Math.sqrt(row[i])) ?? [];
  demand(
    Number.isFinite(score),
    "The score is not finite at any start. Check the cell's constants, the starts and the units.",
  );

  const obstacle = failures.find(({ gate }) => gate !== "multistart");
  const gap = theoremGap(cell);
  return {
    cell: cell.name,
    omega: coefficients.omega,
    phi: coefficients.phi,
    alpha: coefficients.alpha,
    score,
    accepted,
    failures,
    diagnostics,
    se: obstacle ? null : { omega, phi, alpha },
    seCovered: gap === null,
    seNote: obstacle ? `unavailable: ${obstacle.reason}` : gap,
  };
}
