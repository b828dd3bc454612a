// What a fitted model has left in its standardised residuals.
import { chiSquareTail, normalCdf } from "../numerics/special.ts";
import { less, mean, square } from "../numerics/statistics.ts";
import { regress } from "./regression.ts";

export interface Test {
  statistic: number;
  p: number;
}

export interface ResidualTests {
  /** Ljung and Box's test at 10 lags, of the residuals and of their squares. */
  ljungBox: Test;
  ljungBoxSquares: Test;
  /** Engle and Ng's regression of z² on yesterday's sign, and on its return by sign: each t, and the joint Wald test. */
  signBias: Record<"sign" | "negativeSize" | "positiveSize" | "joint", Test>;
}

const LAGS = 10;

export const chiSquareTest = (statistic: number, degrees: number): Test => ({
  statistic,
  p: chiSquareTail(statistic, degrees),
});

/** Two-sided. */
export const normalTest = (statistic: number): Test => ({ statistic, p: 2 * normalCdf(-Math.abs(statistic)) });

/** The sum of (xₜ − centre)·(xₜ₋ₗ − centre). */
export function laggedProducts(values: ArrayLike<number>, centre: number, lag: number): number {
  let total = 0;
  for (let t = lag; t < values.length; t++) total += (values[t] - centre) * (values[t - lag] - centre);
  return total;
}

function ljungBox(values: Float64Array): Test {
  const n = values.length;
  const centre = mean(values);
  const spread = laggedProducts(values, centre, 0) || 1;
  let total = 0;
  for (let lag = 1; lag <= LAGS; lag++) total += square(laggedProducts(values, centre, lag) / spread) / (n - lag);
  return chiSquareTest(n * (n + 2) * total, LAGS);
}

function signBias(squares: Float64Array, returns: Float64Array): ResidualTests["signBias"] {
  const n = squares.length - 1;
  const [fell, falls, rises] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
  for (let t = 0; t < n; t++) {
    fell[t] = Number(returns[t] < 0);
    falls[t] = Math.min(returns[t], 0);
    rises[t] = Math.max(returns[t], 0);
  }
  const response = less(squares.subarray(1), mean(squares.subarray(1)));
  const { coefficients, spreads, explained, total } = regress(response, [
    fell,
    falls,
    rises,
    new Float64Array(n).fill(1),
  ]);
  const noise = Math.max(total - explained, 1e-300) / (n - 4);
  const [sign, negativeSize, positiveSize] = coefficients.map((value, i) =>
    normalTest(value / Math.sqrt(noise * spreads[i]) || 0),
  );
  return { sign, negativeSize, positiveSize, joint: chiSquareTest(explained / noise, 3) };
}

export function residualTests(residuals: Float64Array, returns: Float64Array): ResidualTests {
  const squares = new Float64Array(residuals.length);
  for (let t = 0; t < squares.length; t++) squares[t] = square(residuals[t]);
  return { ljungBox: ljungBox(residuals), ljungBoxSquares: ljungBox(squares), signBias: signBias(squares, returns) };
}
