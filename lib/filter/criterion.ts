import { type Evaluation, symmetric3 } from "../numerics/optimise.ts";
import type { Numbers } from "../numerics/statistics.ts";
import { type Cell, scoreDerivatives } from "../scoring/cell.ts";
import type { Coefficients } from "./recursion.ts";

/** The state at the start, ω/(1 − φ), has these derivatives in ω, φ, (ω, φ) and (φ, φ). The others are zero. */
export function startDerivatives({ omega, phi }: Coefficients): [number, number, number, number] {
  const r = 1 / (1 - phi);
  return [r, omega * r * r, r * r, 2 * omega * r * r * r];
}

/** Where a pass can leave what each day gave. */
export interface Daily {
  /** A_t = ∂λ_{t+1}/∂λ_t. */
  multipliers: Float64Array;
  /** The day's gradient in ω, φ and α. */
  scores: Float64Array[];
}

/**
 * The mean score of the filter over the returns, with its exact gradient and Hessian in (ω, φ, α), by the paper's
 * derivative recursions. In the names, 1, 2 and 3 stand for ω, φ and α: d is λ̇, and dd is λ̈.
 */
export function criterion(returns: Numbers, cell: Cell, coefficients: Coefficients, daily?: Daily): Evaluation {
  const { omega, phi, alpha } = coefficients;
  let lambda = omega / (1 - phi);
  let [d1, d2, dd12, dd22] = startDerivatives(coefficients);
  let [d3, dd11, dd13, dd23, dd33] = [0, 0, 0, 0, 0];
  let [total, g1, g2, g3, h11, h12, h13, h22, h23, h33] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

  for (let t = 0; t < returns.length; t++) {
    if (!Number.isFinite(lambda)) return averaged(new Array(10).fill(Number.NaN), 1);
    const update = cell.update(returns[t], lambda);
    const { first, second } = scoreDerivatives(cell, lambda, update);
    total += cell.score(returns[t], lambda);
    g1 += first * d1;
    g2 += first * d2;
    g3 += first * d3;
    h11 += second * d1 * d1 + first * dd11;
    h12 += second * d1 * d2 + first * dd12;
    h13 += second * d1 * d3 + first * dd13;
    h22 += second * d2 * d2 + first * dd22;
    h23 += second * d2 * d3 + first * dd23;
    h33 += second * d3 * d3 + first * dd33;

    const { driver, slope } = update;
    const a = phi + alpha * slope;
    const bend = alpha * update.bend;
    if (daily) {
      daily.multipliers[t] = a;
      daily.scores[0][t] = first * d1;
      daily.scores[1][t] = first * d2;
      daily.scores[2][t] = first * d3;
    }
    dd11 = a * dd11 + bend * d1 * d1;
    dd12 = a * dd12 + bend * d1 * d2 + d1;
    dd13 = a * dd13 + bend * d1 * d3 + slope * d1;
    dd22 = a * dd22 + bend * d2 * d2 + 2 * d2;
    dd23 = a * dd23 + bend * d2 * d3 + d3 + slope * d2;
    dd33 = a * dd33 + bend * d3 * d3 + 2 * slope * d3;
    d1 = a * d1 + 1;
    d2 = a * d2 + lambda;
    d3 = a * d3 + driver;
    lambda = omega + phi * lambda + alpha * driver;
  }
  return averaged([total, g1, g2, g3, h11, h12, h13, h22, h23, h33], returns.length);
}

/** An evaluation from sums over n days: the value, the gradient, and the Hessian's upper triangle. */
export function averaged(sums: number[], n: number): Evaluation {
  const means = sums.map((total) => total / n);
  return { value: means[0], gradient: means.slice(1, 4), hessian: symmetric3(...means.slice(4)) };
}
