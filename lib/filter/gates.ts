import { EigenvalueDecomposition } from "ml-matrix";
import { demand, demandObject } from "../errors.ts";
import {
  type Evaluation,
  isFiniteEvaluation,
  type Minimum,
  minimise,
  norm,
  type Objective,
} from "../numerics/optimise.ts";
import type { Numbers } from "../numerics/statistics.ts";

export interface GateLimits {
  maxGradient: number;
  minEigenvalue: number;
  maxCondition: number;
  /** How far apart the two best starts' criteria may be. */
  maxStartGap: number;
}

export const DEFAULT_GATES: GateLimits = {
  maxGradient: 1e-3,
  minEigenvalue: 1e-8,
  maxCondition: 1e10,
  maxStartGap: 1e-6,
};

export function gateLimits(own: Partial<GateLimits> = {}): GateLimits {
  demandObject(own, "The gates");
  const limits = { ...DEFAULT_GATES };
  for (const name of Object.keys(limits) as (keyof GateLimits)[]) {
    limits[name] = own[name] ?? limits[name];
    demand(typeof limits[name] === "number" && !Number.isNaN(limits[name]), `The gate ${name} must be a number.`);
  }
  return limits;
}

export type Gate = "finite" | "optimiser" | "curvature" | "contraction" | "multistart" | "bounds";

export interface GateFailure {
  gate: Gate;
  reason: string;
}

/** What the gates look at. Derivatives are in the optimiser's coordinates. */
export interface Diagnostics {
  starts: number;
  acceptedStarts: number;
  /** Between the criteria of the two best starts. */
  startGap: number;
  gradientNorm: number;
  minEigenvalue: number;
  condition: number;
  /** The mean of log |A_t|, where A_t is the derivative of one state in the one before. */
  lyapunov: number;
  /** The largest |A_t|. */
  lipschitz: number;
}

/** The end point of each start, the lowest first. That one is then taken on to full precision. */
export function minimiseFromEach(objective: Objective, starts: number[][]): Minimum[] {
  const [best, ...others] = starts
    .map((start) => minimise(objective, start, true))
    .sort((a, b) => a.value - b.value || 0);
  return [best.converged ? minimise(objective, best.x) : best, ...others];
}

export const brief = (x: number): string => {
  const rounded = Number(x.toPrecision(3));
  return Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
};

/** JSON has no infinity, so a diagnostic that overflows is given as the largest number. */
const capped = (x: number): number => (Number.isFinite(x) ? x : x < 0 ? -Number.MAX_VALUE : Number.MAX_VALUE);

/** Puts the best of several end points through the gates, given the criterion and the multipliers A_t there. */
export function judge(ends: Minimum[], at: Evaluation, multipliers: Numbers, limits: GateLimits) {
  const finite = isFiniteEvaluation(at);
  const eigenvalues = finite
    ? new EigenvalueDecomposition(at.hessian, { assumeSymmetric: true }).realEigenvalues
    : [Number.NaN];
  const sizes = eigenvalues.map(Math.abs);
  let [logSum, lipschitz] = [0, 0];
  for (let t = 0; t < multipliers.length; t++) {
    logSum += Math.log(Math.abs(multipliers[t]));
    lipschitz = Math.max(lipschitz, Math.abs(multipliers[t]));
  }
  const diagnostics: Diagnostics = {
    starts: ends.length,
    acceptedStarts: ends.filter((end) => end.converged && end.gradientNorm <= limits.maxGradient).length,
    startGap: ends.length > 1 ? capped(Math.abs(ends[1].value - ends[0].value)) : 0,
    gradientNorm: capped(norm(at.gradient)),
    minEigenvalue: finite ? eigenvalues[0] : 0,
    condition: capped(Math.max(...sizes) / Math.min(...sizes)),
    lyapunov: capped(logSum / multipliers.length),
    lipschitz: capped(lipschitz),
  };
  const { gradientNorm, minEigenvalue, condition, lyapunov, startGap } = diagnostics;
  const gates: [Gate, passes: boolean, reason: string][] = [
    ["optimiser", ends[0].converged, "the optimiser did not converge"],
    [
      "optimiser",
      gradientNorm <= limits.maxGradient,
      `the gradient is ${brief(gradientNorm)}, above ${limits.maxGradient}`,
    ],
    [
      "curvature",
      minEigenvalue > limits.minEigenvalue,
      `the Hessian's least eigenvalue is ${brief(minEigenvalue)}, not above ${limits.minEigenvalue}`,
    ],
    [
      "curvature",
      condition <= limits.maxCondition,
      `the Hessian's condition number is ${brief(condition)}, above ${brief(limits.maxCondition)}`,
    ],
    ["contraction", lyapunov < 0, `the filter does not forget its start: mean log |A| is ${brief(lyapunov)}`],
    ["multistart", startGap <= limits.maxStartGap, `the two best starts differ by ${brief(startGap)}`],
  ];
  const failures: GateFailure[] = finite
    ? gates.filter(([, passes]) => !passes).map(([gate, , reason]) => ({ gate, reason }))
    : [{ gate: "finite", reason: "the path or its score is not finite" }];
  return { accepted: failures.length === 0, failures, diagnostics };
}

export const describeFailures = (failures: GateFailure[]): string =>
  failures.map(({ gate, reason }) => `${gate} gate: ${reason}`).join("; ");
