import { demand } from "../errors.ts";
import type { Density, Update } from "./density.ts";

/**
 * A working density under a scoring rule: all that a filter needs. The state λ is the log of the predictive variance,
 * and the driver is u = G·ψ, with ψ = −∂S/∂λ and the scaling G = 2·exp(−degree·λ).
 */
export interface Cell {
  /** Density and rule, such as "T-DP". */
  name: string;
  /** Cells with the same id share tabulated drivers, so it names every constant but the bandwidth. */
  id: string;
  density: Density;
  /** S(P_λ, y). Lower is better. */
  score(y: number, logVariance: number): number;
  update(y: number, logVariance: number): Update;
  /** Multiplying y by e^(λ/2) multiplies the score by e^(degree·λ) and adds logTerm·λ. */
  degree: number;
  logTerm: number;
  /** For a rule with a length in data units. Its driver depends on y and λ, and not on z = y·e^(−λ/2) alone. */
  kernel?: { bandwidth: number; atUnitBandwidth(): Cell };
}

/** A rule whose driver depends on the standardised residual z alone. */
export interface ResidualRule {
  /** The second half of the cell's name. */
  code: string;
  /** The tuning constants, if the rule has any. */
  constants?: number[];
  degree: number;
  logTerm?: number;
  /** The score at unit variance. It must be even in z. */
  score(z: number): number;
  update(z: number): Update;
}

/** The cell of a density under a scale-homogeneous rule. */
export function residualCell(density: Density, rule: ResidualRule): Cell {
  const { code, constants = [], degree, logTerm = 0, score, update } = rule;
  demand(
    Math.abs(score(1.3) - score(-1.3)) <= 1e-9 * Math.abs(score(1.3)),
    `The score of the rule "${code}" must be finite, and the same at z and −z.`,
  );
  return {
    name: `${density.code}-${code}`,
    id: `${density.id} ${code}(${constants})`,
    density,
    degree,
    logTerm,
    score: (y, lambda) =>
      (degree ? Math.exp(degree * lambda) : 1) * score(y * Math.exp(-lambda / 2)) + logTerm * lambda,
    update: (y, lambda) => update(y * Math.exp(-lambda / 2)),
  };
}

/** ∂S/∂λ and ∂²S/∂λ², which follow from the driver because u = −G·∂S/∂λ. */
export function scoreDerivatives(cell: Cell, lambda: number, update: Update): { first: number; second: number } {
  const inverseScaling = cell.degree ? Math.exp(cell.degree * lambda) / 2 : 0.5;
  const first = -inverseScaling * update.driver;
  return { first, second: cell.degree * first - inverseScaling * update.slope };
}
