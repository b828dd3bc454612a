import { demandMethods } from "../errors.ts";
import type { Quadrature } from "../numerics/quadrature.ts";
import type { Random } from "../numerics/random.ts";

/** A driver u at one point, with its derivatives in the log variance λ at a fixed observation y. */
export interface Update {
  driver: number;
  /** ∂u/∂λ */
  slope: number;
  /** ∂²u/∂λ² */
  bend: number;
}

/** A working density f with mean 0 and unit variance, and what the rules need to know of it. */
export interface Density {
  /** The first half of a cell's name. */
  code: string;
  /** Tells this density from every other, shape parameters included. */
  id: string;
  /** For a density that is not symmetric: the point at which its two smooth halves meet. */
  knot?: number;
  logPdf(z: number): number;
  cdf(z: number): number;
  quantile(p: number): number;
  /** The log-score driver U_log(z) = −1 − z·f′(z)/f(z). */
  logUpdate(z: number): Update;
  /** ∫ x·f(x) dx from z to ∞. */
  partialMean(z: number): number;
  /** ½·E|Z − Z′| for independent copies. */
  halfMeanDifference: number;
  /** ∫ f^(1+β). */
  powerIntegral(beta: number): number;
  /** As Gaussian scale mixtures: the laws of the variance of Z, and of the variance of Z − Z′. */
  mixture(): { single: Quadrature; difference: Quadrature };
  sample(random: Random, out: Float64Array): Float64Array;
}

export const demandDensity = (density: Density): void =>
  demandMethods(
    density,
    ["logPdf", "cdf", "quantile", "logUpdate", "partialMean", "sample"],
    "The density",
    "student(6)",
  );
