// Tracking a target m′ = m + √h·Γ·η with λ′ = λ + ρ·√h·ψ/J. On the clock τ = k·√h, the error Z = h^(−1/4)·(λ − m)
// tends to the Ornstein–Uhlenbeck process dZ = −ρ·Z dτ + q dW.
import { Kernel } from "../numerics/kernel.ts";
import { lazy } from "../numerics/memoize.ts";
import { expectation, standardNormal } from "../numerics/quadrature.ts";
import type { Random } from "../numerics/random.ts";
import { range } from "../numerics/range.ts";
import { square } from "../numerics/statistics.ts";
import { CURVE_LENGTH } from "../numerics/tables.ts";
import type { Cell } from "../scoring/cell.ts";
import { driverTable, normalisedDriver } from "./geometry.ts";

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

const sharedKernel = lazy(() => new Kernel());

function correlateShocks(eta: Float64Array, z: Float64Array, correlation: number): void {
  const own = Math.sqrt(1 - correlation * correlation);
  for (let i = 0; i < eta.length; i++) eta[i] = (correlation * (z[i] * z[i] - 1)) / Math.SQRT2 + own * eta[i];
}

/** The filter's error and, from the same starts but other shocks, the limit by its exact transitions on the same grid. */
export function localPaths(cells: Cell[], design: LocalDesign, paths: number, random: Random): LocalPaths {
  const { rho, gamma, correlation, radius } = design;
  const dt = Math.sqrt(design.h);
  const unit = Math.sqrt(dt);
  const decay = Math.exp(-rho * dt);
  const starts = new Float64Array(paths).map(() => (design.randomStart ? 2 * random.uniform() - 1 : 0));

  const { run } = sharedKernel();
  const even = paths + (paths % 2);
  const room = sharedKernel().layOut(...cells.map(() => CURVE_LENGTH), ...range(6 + 2 * cells.length).map(() => even));
  const [z, logSquares, eta, w, brownian, before, ...states] = room
    .slice(cells.length)
    .map((slot) => slot.subarray(0, paths));
  const runs = cells.map((cell, c) => {
    const [table, array, limit] = [room[c], states[2 * c], states[2 * c + 1]];
    table.set(driverTable(cell));
    for (const state of [array, limit]) state.set(starts);
    const stepSd = Math.sqrt(localVariance(cell, design).invariant * (1 - decay * decay));
    return { driver: normalisedDriver(cell), table, stepSd, array, limit };
  });

  const drawStep = (): void => {
    for (const draws of [z, eta, w]) random.normals(draws);
    if (correlation !== 0) correlateShocks(eta, z, correlation);
    run.logSquaresAll(z.byteOffset, logSquares.byteOffset, even, 0);
    run.advanceStopped(brownian.byteOffset, w.byteOffset, even, 1, unit, Infinity);
  };
  const advance = ({ driver, table, stepSd, array, limit }: (typeof runs)[number]): void => {
    // The driver sees only λ − m, so the target can be held at zero.
    const exactStep = (error: number, i: number): number =>
      error + unit * (rho * driver(z[i] * Math.exp((-unit * error) / 2)) - gamma * eta[i]);
    const addresses = [array, logSquares, eta].map((column) => column.byteOffset);
    before.set(array);
    const isBeyondTable = Number.isNaN(
      run.advanceErrors(...addresses, even, table.byteOffset, unit, rho, gamma, radius),
    );
    if (isBeyondTable) array.set(before.map((error, i) => (Math.abs(error) < radius ? exactStep(error, i) : error)));
    run.advanceStopped(limit.byteOffset, w.byteOffset, even, decay, stepSd, radius);
  };
  for (let step = 0, steps = Math.floor(design.horizon / dt + 1e-9); step < steps; step++) {
    drawStep();
    runs.forEach(advance);
  }
  drawStep();
  const ends = runs.map(({ driver, array, limit }) => ({
    array: array.slice(),
    limit: limit.slice(),
    innovation: eta.map((shock, i) => square(rho * driver(z[i]) - gamma * shock)),
  }));
  return { starts, brownian: brownian.slice(), cells: ends };
}
