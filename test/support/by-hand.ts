// Textbook forms of what the library computes by quicker means. They share no code with it.
import betainc from "@stdlib/math-base-special-betainc";
import { inverse, Matrix } from "ml-matrix";
import { integrateLine, integrateTail } from "./numbers.ts";

export const total = (values) => [...values].reduce((a, b) => a + b, 0);
export const average = (values) => total(values) / values.length;

export function bisect(f, low, high) {
  for (let i = 0; i < 100; i++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0) low = middle;
    else high = middle;
  }
  return low;
}

/** A unit-variance law from the shape of its density. An infinite ν is the Gaussian. */
export function law(nu) {
  const shape = nu === Infinity ? (z) => Math.exp((-z * z) / 2) : (z) => (1 + (z * z) / (nu - 2)) ** (-(nu + 1) / 2);
  const mass = integrateLine(shape);
  const pdf = (z) => shape(z) / mass;
  const lowerTail = (z) =>
    nu === Infinity ? integrateTail(pdf, z, -1) : betainc(1 / (1 + (z * z) / (nu - 2)), nu / 2, 0.5) / 2;
  const cdf = (z) => (z < 0 ? lowerTail(z) : 1 - lowerTail(-z));
  const quantile = (p) => bisect((z) => cdf(z) - p, -30, 30);
  return { pdf, cdf, quantile, shortfall: (p) => integrateTail((z) => z * pdf(z), quantile(p), -1) / p };
}

/** P(χ² > x), by quadrature in the root of x. */
export function chiSquareTail(x, degrees) {
  const shape = (r) => r ** (degrees - 1) * Math.exp((-r * r) / 2);
  return integrateTail(shape, Math.sqrt(x), 1) / integrateTail(shape, 0, 1);
}

/** Newey and West's sandwich, with every derivative by central differences of each day's score. */
export function sandwich(scoresAt, point, h = 1e-4) {
  // Large parameters get steps to match.
  const sizes = point.map((value) => Math.max(1, value * value));
  const at = point.map((value, k) => value / sizes[k]);
  const dailyScores = (values) => scoresAt(values.map((value, k) => value * sizes[k]));
  const moved = (...steps) =>
    dailyScores(at.map((value, k) => value + total(steps.map(([i, by]) => (i === k ? by * h : 0)))));
  const gradients = at.map((_, i) => {
    const [up, down] = [moved([i, 0.1]), moved([i, -0.1])];
    return up.map((score, t) => (score - down[t]) / (0.2 * h));
  });
  const corner = (i, j, a, b) => a * b * average(moved([i, a], [j, b]));
  const hessian = at.map((_, i) =>
    at.map(
      (_, j) => (corner(i, j, 1, 1) + corner(i, j, 1, -1) + corner(i, j, -1, 1) + corner(i, j, -1, -1)) / (4 * h * h),
    ),
  );
  const n = gradients[0].length;
  const lags = Math.floor(4 * (n / 100) ** (2 / 9));
  const meat = gradients.map((a) =>
    gradients.map((b) => {
      let sum = 0;
      for (let lag = -lags; lag <= lags; lag++) {
        sum += (1 - Math.abs(lag) / (lags + 1)) * total(a.map((value, t) => value * (b[t + lag] ?? 0)));
      }
      return sum / n;
    }),
  );
  const bread = inverse(new Matrix(hessian));
  const errors = bread
    .mmul(new Matrix(meat))
    .mmul(bread)
    .diag()
    .map((variance, k) => sizes[k] * Math.sqrt(variance / n));
  return { errors, step: bread.mmul(Matrix.columnVector(gradients.map(average))).to1DArray() };
}

/** The mean of the values in each draw, day by day. */
export function drawnMeans(values, resamples) {
  const means = [];
  resamples.forEachDraw((bounds) => {
    let sum = 0;
    for (let b = 0; b < bounds.length; b += 2) for (let t = bounds[b]; t < bounds[b + 1]; t++) sum += values[t];
    means.push(sum / values.length);
  });
  return means;
}

export const shareAtLeast = (draws, observed) =>
  (1 + draws.filter((draw) => draw >= observed - 1e-12).length) / (draws.length + 1);

/** Hansen, Lunde and Nason's p-values under the range statistic. */
export function mcsPValues(losses, resamples) {
  const means = losses.map(average);
  const deviations = losses.map((loss, i) => drawnMeans(loss, resamples).map((mean) => mean - means[i]));
  const p = losses.map(() => 1);
  let running = 0;
  for (let alive = [...losses.keys()]; alive.length > 1; ) {
    const pairs = alive.flatMap((i) =>
      alive
        .filter((j) => j !== i)
        .map((j) => {
          const gaps = deviations[i].map((d, b) => d - deviations[j][b]);
          const error = Math.sqrt(average(gaps.map((gap) => gap * gap)));
          return { i, t: (means[i] - means[j]) / error, draws: gaps.map((gap) => gap / error) };
        }),
    );
    const worst = pairs.reduce((a, b) => (b.t > a.t ? b : a));
    running = Math.max(
      running,
      shareAtLeast(
        worst.draws.map((_, b) => Math.max(...pairs.map(({ draws }) => draws[b]))),
        worst.t,
      ),
    );
    p[worst.i] = running;
    alive = alive.filter((i) => i !== worst.i);
  }
  return p;
}

/** The likelihood ratios of Kupiec, and of Christoffersen's joint test. */
export function coverageRatios(hits, level) {
  const fit = (values, rate = average(values)) => total(values.map((hit) => Math.log(hit ? rate : 1 - rate)));
  const after = (state) => hits.filter((_, t) => hits[t - 1] === state);
  const rate = 2 * (fit(hits) - fit(hits, level));
  return [rate, rate + 2 * (fit(after(0)) + fit(after(1)) - fit(hits.slice(1)))];
}

export function lowerTailOf(values, level) {
  const ascending = [...values].sort((a, b) => a - b);
  const place = level * (ascending.length - 1);
  const [below, above] = [ascending[Math.floor(place)], ascending[Math.ceil(place)]];
  return [below + (place % 1) * (above - below), average(ascending.slice(0, Math.ceil(level * ascending.length)))];
}
