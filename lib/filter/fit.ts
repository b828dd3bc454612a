import { demand, demandAbove, demandNumber, demandObject } from "../errors.ts";
import { type Coordinates, type Evaluation, symmetric3 } from "../numerics/optimise.ts";
import { type Numbers, rootMeanSquare } from "../numerics/statistics.ts";
import { type Cell, demandCell } from "../scoring/cell.ts";
import { isShipped } from "../scoring/shipped.ts";
import { criterion, type Daily } from "./criterion.ts";
import { type Criterion, Fitter } from "./estimate.ts";
import { fastCriterion } from "./fast-criterion.ts";
import { type Diagnostics, type GateFailure, type GateLimits, gateLimits } from "./gates.ts";
import type { Coefficients } from "./recursion.ts";
import { demandFittable, typicalResponse } from "./sample.ts";

/** A starting point, in terms that suit every cell and every unit of returns. */
export interface Start {
  /** The stationary level, less the log of the sample's typical variance. */
  level: number;
  phi: number;
  /** α times the driver's mean slope: the share of a tracking error that one day corrects. */
  gain: number;
}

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

export const softplus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
export const inverseSoftplus = (y: number): number => y + Math.log(-Math.expm1(-y));

/** (ω, φ, α) in the optimiser's coordinates (ω/(1 − φ), atanh φ, softplus⁻¹ α). */
function filterCoordinates([level, p, a]: number[]): Coordinates {
  const phi = Math.tanh(p);
  const dPhi = 1 - phi * phi;
  const ddPhi = -2 * phi * dPhi;
  const dAlpha = 1 / (1 + Math.exp(-a));
  return [
    {
      value: level * (1 - phi),
      gradient: [1 - phi, -level * dPhi, 0],
      hessian: symmetric3(0, -dPhi, 0, -level * ddPhi, 0, 0),
    },
    { value: phi, gradient: [0, dPhi, 0], hessian: symmetric3(0, 0, 0, ddPhi, 0, 0) },
    { value: softplus(a), gradient: [0, 0, dAlpha], hessian: symmetric3(0, 0, 0, 0, 0, dAlpha * (1 - dAlpha)) },
  ];
}

const named = ([omega, phi, alpha]: number[]): Coefficients => ({ omega, phi, alpha });
const coefficientsAt = (coordinates: Coordinates): Coefficients => named(coordinates.map(({ value }) => value));

function startingPoints(returns: Numbers, cell: Cell, starts: Start[]): number[][] {
  const { logVariance, slope } = typicalResponse(returns, cell);
  return starts.map(({ level, phi, gain }) => [logVariance + level, Math.atanh(phi), inverseSoftplus(gain / slope)]);
}

/** Why the paper's asymptotic theorem does not reach a cell, if it does not. */
function theoremGap(cell: Cell): string | null {
  if (cell.lengthScale ?? cell.kernel)
    return "outside the paper's theorem: the bandwidth is estimated from the same sample";
  const steepest = Math.abs(cell.update(1e8, 0).slope);
  return steepest > 1e8 ? "outside the paper's theorem: the driver's slope is unbounded" : null;
}

function demandStart(start: Start): void {
  demandObject(start, "A start");
  demandNumber(start.level, "A start's level");
  demand(typeof start.phi === "number" && Math.abs(start.phi) < 1, "A start's phi must lie strictly between −1 and 1.");
  demandAbove(start.gain, 0, "A start's gain");
}

/** The kernel's tables take a cell to be even in y, smooth, and free of scale. A user's own need not be. */
function criterionFor(
  returns: Numbers,
  cell: Cell,
  trial: Coefficients,
): (coefficients: Coefficients, daily?: Daily) => Evaluation {
  const fast = fastCriterion(returns, cell);
  if (isShipped(cell)) return fast;
  const plain = (coefficients: Coefficients, daily?: Daily): Evaluation =>
    criterion(returns, cell, coefficients, daily);
  const [found, wanted] = [fast(trial), plain(trial)].map(({ value, gradient }) => [value, ...gradient]);
  return wanted.every((exact, i) => Math.abs(found[i] - exact) <= 1e-9 * Math.abs(exact)) ? fast : plain;
}

/** The daily values cost a further pass, which is made only when they are asked for. */
function asCriterion(pass: ReturnType<typeof fastCriterion>, days: number): Criterion {
  let last: { at: Coefficients; daily?: Daily };
  const daily = (): Daily => {
    if (last.daily) return last.daily;
    last.daily = { multipliers: new Float64Array(days), scores: [0, 1, 2].map(() => new Float64Array(days)) };
    pass(last.at, last.daily);
    return last.daily;
  };
  return {
    evaluate(coefficients) {
      last = { at: named(coefficients) };
      return pass(last.at);
    },
    jacobians: () => [daily().multipliers],
    dailyScores: () => daily().scores,
  };
}

/** Estimates (ω, φ, α) by minimising the cell's own mean score over returns that have mean zero. */
export function fitFilter(returns: Numbers, cell: Cell, options: FitOptions = {}): Fit {
  demandFittable(returns);
  demandCell(cell);
  demandObject(options, "The options");
  const { starts = DEFAULT_STARTS, unit = rootMeanSquare(returns) } = options;
  demand(Array.isArray(starts) && starts.length > 0, "A fit needs at least one start.");
  starts.forEach(demandStart);
  demandAbove(unit, 0, "The unit");
  const points = startingPoints(returns, cell, starts);
  const scale = Math.exp(-2 * cell.degree * Math.log(unit));
  const pass = criterionFor(returns, cell, coefficientsAt(filterCoordinates(points[0])));
  const fitter = new Fitter({ criterion: asCriterion(pass, returns.length), coefficientsAt: filterCoordinates, scale });
  const { coefficients, score, accepted, failures, diagnostics, covariance } = fitter.examine(
    fitter.search(points),
    gateLimits(options.gates),
  );
  demand(
    Number.isFinite(score),
    "The score is not finite at any start. Check the cell's constants, the starts and the units.",
  );

  const obstacle = failures.find(({ gate }) => gate !== "multistart");
  const gap = theoremGap(cell);
  return {
    cell: cell.name,
    ...named(coefficients),
    score,
    accepted,
    failures,
    diagnostics,
    se: obstacle ? null : named(covariance().map((row, i) => Math.sqrt(row[i]))),
    seCovered: gap === null,
    seNote: obstacle ? `unavailable: ${obstacle.reason}` : gap,
  };
}
