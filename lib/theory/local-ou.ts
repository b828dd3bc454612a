// Tracking a target m′ = m + √h·Γ·η with λ′ = λ + ρ·√h·ψ/J. On the clock τ = k·√h, the error Z = h^(−1/4)·(λ − m)
// tends to the Ornstein–Uhlenbeck process dZ = −ρ·Z dτ + q dW.
import { expectation, standardNormal } from "../numerics/quadrature.ts";
import type { Random } from "../numerics/random.ts";
import { range } from "../numerics/range.ts";
import { square } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";
import { normalisedDriver } from "./geometry.ts";

export interface LocalDesign {
  rho: number;
  gamma: number;
  /** The correlation of the target's shock η with (z² − 1)/√2, the surprise in the day's squared residual. */
  correlation: number;
  /** M, in local time. */
  horizon: number;
  /** Each path stops when |Z| first reaches this. */
  radius: number;
  h: number;
  /** Z starts uniform on [−1, 1], and not at 0. */
  randomStart: boolean;
}

/** q² = ρ²·Var u + Γ² − 2ρΓ·Cov(u, η) term by term, and the invariant variance q²/2ρ. */
export function localVariance(cell: Cell, design: Pick<LocalDesign, "rho" | "gamma" | "correlation">) {
  const { rho, gamma, correlation } = design;
  const driver = normalisedDriver(cell);
  const update = rho * rho * expectation(standardNormal(), (z) => square(driver(z)));
  const covariance = correlation * expectation(standardNormal(), (z) => (driver(z) * (z * z - 1)) / Math.SQRT2);
  const cross = -2 * rho * gamma * covariance;
  const total = update + gamma * gamma + cross;
  return { update, target: gamma * gamma, cross, total, invariant: total / (2 * rho) };
}

export interface LocalPaths {
  starts: Float64Array;
  /** The terminal value of the Brownian motion that drives the limit. */
  brownian: Float64Array;
  /** For each cell: the stopped terminal values of the filter's error and of its limit, and the squared innovations. */
  cells: { array: Float64Array; limit: Float64Array; innovation: Float64Array }[];
}

/** The filter's error and, from the same starts but other shocks, the limit by its exact transitions on the same grid. */
export function localPaths(cells: Cell[], design: LocalDesign, paths: number, random: Random): LocalPaths {
  const { rho, gamma, correlation, radius } = design;
  const dt = Math.sqrt(design.h);
  const unit = Math.sqrt(dt);
  const decay = Math.exp(-rho * dt);
  const column = (): Float64Array => new Float64Array(paths);
  const starts = column().map(() => (design.randomStart ? 2 * random.uniform() - 1 : 0));
  const [z, eta, w, brownian] = range(4).map(column);
  const runs = cells.map((cell) => ({
    driver: normalisedDriver(cell),
    stepSd: Math.sqrt(localVariance(cell, design).invariant * (1 - decay * decay)),
    array: starts.slice(),
    limit: starts.slice(),
    innovation: column(),
  }));
  const steps = Math.floor(design.horizon / dt + 1e-9);
  for (let step = 0; step < steps; step++) {
    for (const draws of [z, eta, w]) random.normals(draws);
    for (let i = 0; i < paths; i++) {
      eta[i] = (correlation * (z[i] * z[i] - 1)) / Math.SQRT2 + Math.sqrt(1 - correlation * correlation) * eta[i];
      brownian[i] += unit * w[i];
    }
    for (const { driver, stepSd, array, limit, innovation } of runs) {
      for (let i = 0; i < paths; i++) {
        // The driver sees only λ − m, so the target can be held at zero.
        if (Math.abs(array[i]) < radius) array[i] += unit * (rho * driver(z[i], unit * array[i]) - gamma * eta[i]);
        if (Math.abs(limit[i]) < radius) limit[i] = decay * limit[i] + stepSd * w[i];
        if (step === 0) innovation[i] = square(rho * driver(z[i]) - gamma * eta[i]);
      }
    }
  }
  return { starts, brownian, cells: runs.map(({ array, limit, innovation }) => ({ array, limit, innovation })) };
}
