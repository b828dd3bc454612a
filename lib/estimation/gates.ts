import { EigenvalueDecomposition } from "ml-matrix";
import { demand, demandObject } from "../errors.ts";
import { type Evaluation, isFiniteEvaluation, type Minimum, norm } from "../numerics/optimise.ts";
import { largestMagnitude, type Numbers } from "../numerics/statistics.ts";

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

export interface Verdict {
  accepted: boolean;
  failures: GateFailure[];
  diagnostics: Diagnostics;
}

export const brief = (x: number): string => {
  const rounded = Number(x.toPrecision(3));
  return Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
};

/** JSON has no infinity, so a diagnostic that overflows is given as the largest number. */
const capped = (x: number): number => (Number.isFinite(x) ? x : x < 0 ? -Number.MAX_VALUE : Number.MAX_VALUE);

/** The top Lyapunov exponent along the path, from the daily entries of ∂x′/∂x, and the largest entry. */
function contraction(jacobians: Numbers[]): { lyapunov: number; lipschitz: number } {
  const size = Math.sqrt(jacobians.length);
  const days = jacobians[0].length;
  let error = new Float64Array(size).fill(1);
  let moved = new Float64Array(size);
  let [logGrowth, lipschitz] = [0, 0];
  for (let t = 0; t < days; t++) {
    let length = 0;
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = 0; j < size; j++) {
        const entry = jacobians[i * size + j][t];
        total += entry * error[j];
        if (!(Math.abs(entry) <= lipschitz)) lipschitz = Math.abs(entry);
      }
      moved[i] = total;
      length += Math.abs(total);
    }
    const spare = error;
    error = moved;
    moved = spare;
    // The error is rescaled only when it nears the ends of the range of a double.
    if (length > 1e-100 && length < 1e100 && t < days - 1) continue;
    logGrowth += Math.log(length);
    for (let i = 0; i < size; i++) error[i] = length > 0 ? error[i] / length : 1;
  }
  return { lyapunov: (logGrowth - Math.log(size)) / days, lipschitz };
}

/** ml-matrix squares the entries, and fails if that overflows or vanishes. Scaling by a power of two rounds nothing. */
function eigenvaluesOf(hessian: number[][]): number[] {
  const scale = 2 ** Math.ceil(Math.log2(Math.max(1e-300, largestMagnitude(hessian.flat()) / 2)));
  const scaled = hessian.map((row) => row.map((entry) => (Math.abs(entry / scale) < 1e-100 ? 0 : entry / scale)));
  return new EigenvalueDecomposition(scaled, { assumeSymmetric: true }).realEigenvalues.map((value) => value * scale);
}

/** Puts the best of several end points through the gates, given the criterion there in the coordinates that are free. */
export function checkGates(ends: Minimum[], at: Evaluation, jacobians: Numbers[], limits: GateLimits): Verdict {
  const finite = isFiniteEvaluation(at);
  const hasCurvature = finite && at.gradient.length > 0;
  const eigenvalues = hasCurvature ? eigenvaluesOf(at.hessian) : [1];
  const sizes = eigenvalues.map(Math.abs);
  const stability = contraction(jacobians);
  const diagnostics: Diagnostics = {
    starts: ends.length,
    acceptedStarts: ends.filter((end) => end.converged && end.gradientNorm <= limits.maxGradient).length,
    startGap: ends.length > 1 ? capped(Math.abs(ends[1].value - ends[0].value)) : 0,
    gradientNorm: capped(norm(at.gradient)),
    minEigenvalue: finite ? eigenvalues[0] : 0,
    condition: capped(Math.max(...sizes) / Math.min(...sizes)),
    lyapunov: capped(stability.lyapunov),
    lipschitz: capped(stability.lipschitz),
  };
  const { gradientNorm, minEigenvalue, condition, lyapunov, startGap } = diagnostics;
  const { maxGradient, minEigenvalue: least, maxCondition, maxStartGap } = limits;
  const gates: [Gate, passes: boolean, reason: string][] = [
    ["optimiser", ends[0].converged, "the optimiser did not converge"],
    ["optimiser", gradientNorm <= maxGradient, `the gradient is ${brief(gradientNorm)}, above ${maxGradient}`],
    [
      "curvature",
      minEigenvalue > least,
      `the Hessian's least eigenvalue is ${brief(minEigenvalue)}, not above ${least}`,
    ],
    [
      "curvature",
      condition <= maxCondition,
      `the Hessian's condition number is ${brief(condition)}, above ${brief(maxCondition)}`,
    ],
    ["contraction", lyapunov < 0, `the filter does not forget its start: mean log |A| is ${brief(lyapunov)}`],
    ["multistart", startGap <= maxStartGap, `the two best starts differ by ${brief(startGap)}`],
  ];
  const failures: GateFailure[] = finite
    ? gates.filter(([, passes]) => !passes).map(([gate, , reason]) => ({ gate, reason }))
    : [{ gate: "finite", reason: "the path or its score is not finite" }];
  return { accepted: failures.length === 0, failures, diagnostics };
}

export const describeFailures = (failures: GateFailure[]): string =>
  failures.map(({ gate, reason }) => `${gate} gate: ${reason}`).join("; ");

const IN_PLAIN_WORDS: Record<Gate, string> = {
  finite: "its variance overflows or vanishes on some day. Check the data for bad prints and runs of zeros",
  contraction:
    "the best filter found never forgets its start, so small errors in it grow. A longer sample or a simpler model may help",
  optimiser:
    "the search did not settle on a best fit. Check the data for bad prints and runs of zeros, or try a simpler model",
  curvature:
    "the data cannot tell some of its parameters apart, as happens when volatility hardly clusters or the sample is short",
  multistart: "searches from different starts found different fits",
  bounds: "its estimates lie outside the bounds that were set",
};

/** The gravest of the failures, for someone who has not read the paper. */
export const explainFailures = (failures: GateFailure[]): string | null =>
  Object.entries(IN_PLAIN_WORDS).find(([name]) => failures.some(({ gate }) => gate === name))?.[1] ?? null;
