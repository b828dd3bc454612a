// Written here because @stdlib's take longer to load than a whole fit takes to run (docs/performance.md).
// The tests hold them to @stdlib and SciPy.
import { demand, demandProbability } from "../errors.ts";
import { findRoot } from "./roots.ts";

export const LOG_SQRT_2PI = 0.5 * Math.log(2 * Math.PI);
const EPSILON = 2e-16;

/** Stirling's series for log Γ(x) − (x − ½)·log x + x − log √(2π), good to 1e-16 from x = 15. */
function stirlingRemainder(x: number): number {
  const r = 1 / (x * x);
  return (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / x;
}

export function logGamma(x: number): number {
  let product = 1;
  let shifted = x;
  while (shifted < 15) product *= shifted++;
  return (shifted - 0.5) * Math.log(shifted) - shifted + LOG_SQRT_2PI + stirlingRemainder(shifted) - Math.log(product);
}

export function logBeta(a: number, b: number): number {
  const small = Math.min(a, b);
  const large = Math.max(a, b);
  if (large < 15) return logGamma(a) + logGamma(b) - logGamma(a + b);
  // log Γ(large) − log Γ(a + b), without subtracting two huge numbers.
  const ratio = small - (large - 0.5) * Math.log1p(small / large) - small * Math.log(a + b);
  return logGamma(small) + ratio + stirlingRemainder(large) - stirlingRemainder(a + b);
}

/** The continued fraction of the incomplete beta function (DLMF 8.17.22), by Lentz's method. */
function betaFraction(x: number, a: number, b: number): number {
  let c = 1;
  let d = 1 / (1 - ((a + b) * x) / (a + 1));
  let value = d;
  for (let m = 1; m < 100_000; m++) {
    const even = (m * (b - m) * x) / ((a + 2 * m - 1) * (a + 2 * m));
    d = 1 / (1 + even * d);
    c = 1 + even / c;
    value *= c * d;
    const odd = -((a + m) * (a + b + m) * x) / ((a + 2 * m) * (a + 2 * m + 1));
    d = 1 / (1 + odd * d);
    c = 1 + odd / c;
    value *= c * d;
    if (Math.abs(c * d - 1) <= 2 * EPSILON) break;
  }
  return value;
}

/** The regularised incomplete beta function I_x(a, b). It takes 1 − x too, which a caller may know more exactly. */
export function incompleteBeta(a: number, b: number): (x: number, complement?: number) => number {
  const normaliser = logBeta(a, b);
  return (x, complement = 1 - x) => {
    if (x <= 0) return 0;
    if (complement <= 0) return 1;
    const logX = x < 0.5 ? Math.log(x) : Math.log1p(-complement);
    const front = Math.exp(a * logX + b * Math.log(complement) - normaliser);
    return x < (a + 1) / (a + b + 2)
      ? (front * betaFraction(x, a, b)) / a
      : 1 - (front * betaFraction(complement, b, a)) / b;
  };
}

export function betaQuantile(p: number, a: number, b: number): number {
  const cdf = incompleteBeta(a, b);
  return findRoot((x) => cdf(x) - p, 0, 1);
}

export const normalPdf = (z: number): number => Math.exp(-0.5 * z * z - LOG_SQRT_2PI);

/** Φ(z): a power series near the centre, and the continued fraction of Mills's ratio in the tails. */
export function normalCdf(z: number): number {
  const size = Math.abs(z);
  if (size < 2.5) {
    let sum = 0;
    for (let term = z, k = 3; Math.abs(term) > 1e-17; term *= (z * z) / k, k += 2) sum += term;
    return 0.5 + sum * normalPdf(z);
  }
  let fraction = size;
  for (let k = Math.ceil(12 + 420 / (size * size)); k > 0; k--) fraction = size + k / fraction;
  const tail = normalPdf(z) / fraction;
  return z < 0 ? tail : 1 - tail;
}

/** Φ⁻¹(p), by Newton's method on log Φ, which is concave. */
export function normalQuantile(p: number): number {
  demandProbability(p, "A probability");
  if (p > 0.5) return -normalQuantile(1 - p);
  let z = -Math.sqrt(-2 * Math.log(2 * p));
  for (let i = 0, step = 1; i < 50 && Math.abs(step) > 1e-9; i++) {
    const cdf = normalCdf(z);
    // Below about 1e-308 the tail underflows, and its leading term is all there is.
    if (cdf === 0) break;
    step = (Math.log(cdf / p) * cdf) / normalPdf(z);
    z -= step;
  }
  return z;
}

/** The distribution function of Student's t with unit scale. */
export function studentCdf(nu: number): (t: number) => number {
  const beta = incompleteBeta(nu / 2, 0.5);
  return (t) => {
    const tail = 0.5 * beta(nu / (nu + t * t), 1 / (1 + nu / (t * t)));
    return t < 0 ? tail : 1 - tail;
  };
}

export function studentQuantile(p: number, nu: number): number {
  demandProbability(p, "A probability");
  if (nu === Infinity) return normalQuantile(p);
  demand(p >= 1e-100, `A probability of ${p} is too small for the Student quantile.`);
  if (p >= 0.5) return p === 0.5 ? 0 : -studentQuantile(1 - p, nu);
  const cdf = studentCdf(nu);
  let bound = -1;
  while (cdf(bound) > p) bound *= 2;
  return findRoot((t) => cdf(t) - p, bound, 0);
}

/** P(χ² > x), for whole degrees of freedom. Two more degrees add one term. */
export function chiSquareTail(x: number, degrees: number): number {
  let tail = degrees % 2 ? 2 * normalCdf(-Math.sqrt(x)) : Math.exp(-x / 2);
  for (let k = 2 - (degrees % 2); k < degrees; k += 2)
    tail += Math.exp((k / 2) * Math.log(x / 2) - x / 2 - logGamma(k / 2 + 1));
  return Math.min(1, tail);
}
