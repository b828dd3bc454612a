// The vector local limit, for a Gaussian CRPS filter of the mean and the log variance together.
import { Matrix, solve } from "ml-matrix";
import { locationDriver } from "../filter/location.ts";
import { expectation, standardNormal } from "../numerics/quadrature.ts";
import type { Random } from "../numerics/random.ts";
import { gaussian } from "../scoring/densities/gaussian.ts";
import { crps } from "../scoring/rules/crps.ts";
import { normalisedDriver } from "./geometry.ts";

export interface VectorDesign {
  rho: number;
  /** Mixes the two curvature-normalised drivers, and so is the limit's matrix B. It need not be symmetric. */
  scaling: number[][];
  /** Γ: the target moves by √h·Γ·η. */
  gamma: number[][];
  /** The correlation of the second target shock with the day's residual. */
  leverage: number;
  horizon: number;
  h: number;
}

/** The V with A·V + V·Aᵀ = Q, for a matrix A whose eigenvalues have positive real parts. */
export function solveLyapunov(a: number[][], q: number[][]): number[][] {
  const [drift, identity] = [new Matrix(a), Matrix.eye(a.length)];
  const operator = drift.kroneckerProduct(identity).add(identity.kroneckerProduct(drift));
  const flat = solve(operator, Matrix.columnVector(q.flat())).to1DArray();
  return Matrix.from1DArray(a.length, a.length, flat).to2DArray();
}

function drivers(): ((z: number) => number)[] {
  const location = locationDriver("G-C");
  // Stein's identity: the mean slope of the location driver is E z·u(z).
  const curvature = expectation(standardNormal(), (z) => z * location(z));
  return [(z) => location(z) / curvature, normalisedDriver(crps(gaussian))];
}

/** The limit's invariant covariance: ρB·V + V·ρBᵀ = Q, where Q is the covariance of ρ·u − Γ·η. */
export function vectorCovariance({ rho, scaling, gamma, leverage }: VectorDesign): number[][] {
  const g = drivers();
  const mean = (f: (z: number) => number): number => expectation(standardNormal(), f);
  const [drift, motion] = [new Matrix(scaling).mul(rho), new Matrix(gamma)];
  const noise = new Matrix(g.map((gi) => g.map((gj) => mean((z) => gi(z) * gj(z)))));
  const withShocks = new Matrix(g.map((gi) => [0, leverage * mean((z) => z * gi(z))]));
  const cross = drift.mmul(withShocks).mmul(motion.transpose());
  const q = drift.mmul(noise).mmul(drift.transpose()).add(motion.mmul(motion.transpose()));
  return solveLyapunov(drift.to2DArray(), q.sub(cross).sub(cross.transpose()).to2DArray());
}

/** Each path's terminal error h^(−1/4)·(λ − m), in the mean and in the log variance. Filter and target start at zero. */
export function vectorErrors(design: VectorDesign, paths: number, random: Random): Float64Array[] {
  const { rho, leverage } = design;
  const [[b11, b12], [b21, b22]] = design.scaling;
  const [[g11, g12], [g21, g22]] = design.gamma;
  const [location, scale] = drivers();
  const dt = Math.sqrt(design.h);
  const steps = Math.floor(design.horizon / dt + 1e-9);
  const draws = new Float64Array(3 * steps);
  const errors = [new Float64Array(paths), new Float64Array(paths)];
  for (let path = 0; path < paths; path++) {
    let [mu, lambda, trueMu, trueLambda] = [0, 0, 0, 0];
    random.normals(draws);
    for (let at = 0; at < draws.length; at += 3) {
      const z = (trueMu + Math.exp(trueLambda / 2) * draws[at] - mu) * Math.exp(-lambda / 2);
      const u1 = location(z);
      const u2 = scale(z);
      const eta1 = draws[at + 1];
      const eta2 = leverage * draws[at] + Math.sqrt(1 - leverage * leverage) * draws[at + 2];
      mu += rho * dt * (b11 * u1 + b12 * u2);
      lambda += rho * dt * (b21 * u1 + b22 * u2);
      trueMu += dt * (g11 * eta1 + g12 * eta2);
      trueLambda += dt * (g21 * eta1 + g22 * eta2);
    }
    errors[0][path] = (mu - trueMu) / Math.sqrt(dt);
    errors[1][path] = (lambda - trueLambda) / Math.sqrt(dt);
  }
  return errors;
}
