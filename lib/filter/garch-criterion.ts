import type { Evaluation } from "../numerics/optimise.ts";
import type { Numbers } from "../numerics/statistics.ts";
import type { Density } from "../scoring/density.ts";
import { averaged } from "./criterion.ts";

/** v′ = ω + a·y² + b·v, from the first variance. EWMA is the case ω = 0, a + b = 1. */
export interface Garch {
  omega: number;
  a: number;
  b: number;
  firstVariance: number;
}

/** The mean log score, with its exact gradient and Hessian in (ω, a, b). Only b enters the variance non-linearly. */
export function garchCriterion(returns: Numbers, density: Density, { omega, a, b, firstVariance }: Garch): Evaluation {
  let [v, d1, d2, d3, dd13, dd23, dd33] = [firstVariance, 0, 0, 0, 0, 0, 0];
  let [total, g1, g2, g3, h11, h12, h13, h22, h23, h33] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let t = 0; t < returns.length; t++) {
    const y = returns[t];
    const z = y === 0 ? 0 : y / Math.sqrt(v);
    if (Number.isNaN(z)) return averaged(new Array(10).fill(Number.NaN), 1);
    const { driver, slope } = density.logUpdate(z);
    const first = -driver / (2 * v);
    const second = (driver - slope) / (2 * v * v);
    total += Math.log(v) / 2 - density.logPdf(z);
    g1 += first * d1;
    g2 += first * d2;
    g3 += first * d3;
    h11 += second * d1 * d1;
    h12 += second * d1 * d2;
    h13 += second * d1 * d3 + first * dd13;
    h22 += second * d2 * d2;
    h23 += second * d2 * d3 + first * dd23;
    h33 += second * d3 * d3 + first * dd33;
    dd13 = b * dd13 + d1;
    dd23 = b * dd23 + d2;
    dd33 = b * dd33 + 2 * d3;
    d1 = b * d1 + 1;
    d2 = b * d2 + y * y;
    d3 = b * d3 + v;
    v = omega + a * y * y + b * v;
  }
  return averaged([total, g1, g2, g3, h11, h12, h13, h22, h23, h33], returns.length);
}
