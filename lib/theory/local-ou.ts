// Tracking a target m′ = m + √h·Γ·η with λ′ = λ + ρ·√h·ψ/J. On the clock τ = k·√h, the error Z = h^(−1/4)·(λ − m)
// tends to the Ornstein–Uhlenbeck process dZ = −ρ·Z dτ + q dW.
import { expectation, standardNormal } from "../numerics/quadrature.ts";
import type { Random } from "../numerics/random.ts";
import { range } from "../numerics/range.ts";
import { square } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";
import { normalisedDriver, tabulatedDriver } from "./geometry.ts";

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
  const [z, logSquares, eta, w, brownian] = range(5).map(column);
  const runs = cells.map((cell) => ({
    driver: tabulatedDriver(cell, paths),
    stepSd: Math.sqrt(localVariance(cell, design).invariant * (1 - decay * decay)),
    array: starts.slice(),
    limit: starts.slice(),
  }));
  const drawStep = (): void => {
    for (const draws of [z, eta, w]) random.normals(draws);
    const own = Math.sqrt(1 - correlation * correlation);
    for (let i = 0; i < paths; i++) {
      eta[i] = (correlation * (z[i] * z[i] - 1)) / Math.SQRT2 + own * eta[i];
      logSquares[i] = Math.log(z[i] * z[i]);
      brownian[i] += unit * w[i];
    }
  };
  const advance = ({ driver, stepSd, array, limit }: (typeof runs)[number]): void => {
    // The driver sees only λ − m, so the target can be held at zero.
    const { points } = driver;
    for (let i = 0; i < paths; i++) points[i] = Math.abs(array[i]) < radius ? logSquares[i] - unit * array[i] : 0;
    const updates = driver.evaluate();
    for (let i = 0; i < paths; i++) {
      if (Math.abs(array[i]) < radius) array[i] += unit * (rho * updates[i] - gamma * eta[i]);
      if (Math.abs(limit[i]) < radius) limit[i] = decay * limit[i] + stepSd * w[i];
    }
  };
  for (let step = 0, steps = Math.floor(design.horizon / dt + 1e-9); step < steps; step++) {
    drawStep();
    runs.forEach(advance);
  }
  drawStep();
  const ends = runs.map(({ driver, array, limit }) => {
    driver.points.set(logSquares);
    const updates = driver.evaluate();
    return { array, limit, innovation: eta.map((shock, i) => square(rho * updates[i] - gamma * shock)) };
  });
  return { starts, brownian, cells: ends };
}
