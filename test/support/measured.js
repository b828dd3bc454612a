// Days with a range and a regressor, from the formulas of docs/models.md written out plainly.
import { createRandom, student } from "../../dist/index.js";
import { weekday } from "./quotes.js";

export const MEASURED = {
  model: "T-L+lev+nu+range+x",
  estimates: { level: 0.3, phi: 0.96, alpha: 0.12, gamma: 0.05, weight: 0.6, slope: 0.4, nu: 7 },
};

/** `x` begins a day before the returns, and its mean over the days that it drives is 0. */
export function measuredDays(days, seed = 1, estimates = MEASURED.estimates) {
  const { level, phi, alpha, gamma, weight, slope, nu } = estimates;
  const random = createRandom(seed, "measured");
  const shocks = student(nu).sample(random, new Float64Array(days));
  const walk = [0];
  for (let t = 0; t < days; t++) walk.push(0.9 * walk[t] + 0.4 * random.normal());
  const centre = walk.slice(0, -1).reduce((a, b) => a + b) / days;
  const x = walk.map((value) => value - centre);
  const [returns, range, path] = [[], [], []];
  let [s, A, B] = [0, 0, 0];
  for (let t = 0; t < days; t++) {
    const lambda = level + s + slope * x[t];
    const u = (y) => ((nu + 1) * y * y) / ((nu - 2) * Math.exp(lambda) + y * y) - 1;
    const y = Math.exp(lambda / 2) * shocks[t];
    const m = Math.abs(y) + Math.exp(lambda / 2 + 0.5 * random.normal());
    [A, B] = [0.996 * A + Math.abs(y), 0.996 * B + m];
    s = phi * s + alpha * (u(y) + weight * (u((m * A) / B) - u(y))) + gamma * Math.sign(-y) * (u(y) - u(0));
    returns.push(y);
    range.push(m);
    path.push(lambda);
  }
  return { returns, range, path, regressors: { x } };
}

/** Rows of date, high, low, close, a realized variance and the regressor, whose true ranges are those of the days. */
export function measuredRows({ returns, range, regressors }) {
  let close = 100;
  const rows = returns.map((y, t) => {
    const before = close;
    close *= Math.exp(y / 100);
    const spare = Math.exp((range[t] - Math.abs(y)) / 200);
    const [high, low] = [Math.max(before, close) * spare, Math.min(before, close) / spare];
    return [weekday(t + 1), high, low, close, range[t] ** 2, regressors.x[t + 1]];
  });
  return [[weekday(0), 101, 99, 100, 1, regressors.x[0]], ...rows];
}
