import { add, both, high, lookUp, low, mul, mulAdd } from "./vector";

/** A tabulated function at every point. The result is their sum, which is NaN if a point was beyond the table. */
export function lookUpAll(table: usize, points: usize, out: usize, count: i32): f64 {
  let total = both(0);
  for (let at: usize = 0, end = usize(count) * 8; at < end; at += 16) {
    const value = lookUp(table, v128.load(points + at));
    v128.store(out + at, value);
    total = add(total, value);
  }
  return low(total) + high(total);
}

/**
 * Steps 8 paths of Δλ = −pull·λ + gain·g through rows of 8 drivers, and adds up Δλ². The state holds the 8 values of
 * λ, then the 8 sums.
 */
export function advanceLinear(state: usize, drivers: usize, steps: i32, pull: f64, gain: f64): void {
  const decay = both(-pull);
  const scale = both(gain);
  let a = v128.load(state);
  let b = v128.load(state, 16);
  let c = v128.load(state, 32);
  let d = v128.load(state, 48);
  let sumA = v128.load(state, 64);
  let sumB = v128.load(state, 80);
  let sumC = v128.load(state, 96);
  let sumD = v128.load(state, 112);
  for (let row = drivers, end = drivers + steps * 64; row < end; row += 64) {
    const stepA = mulAdd(decay, a, mul(scale, v128.load(row)));
    const stepB = mulAdd(decay, b, mul(scale, v128.load(row, 16)));
    const stepC = mulAdd(decay, c, mul(scale, v128.load(row, 32)));
    const stepD = mulAdd(decay, d, mul(scale, v128.load(row, 48)));
    a = add(a, stepA);
    b = add(b, stepB);
    c = add(c, stepC);
    d = add(d, stepD);
    sumA = mulAdd(stepA, stepA, sumA);
    sumB = mulAdd(stepB, stepB, sumB);
    sumC = mulAdd(stepC, stepC, sumC);
    sumD = mulAdd(stepD, stepD, sumD);
  }
  v128.store(state, a);
  v128.store(state, b, 16);
  v128.store(state, c, 32);
  v128.store(state, d, 48);
  v128.store(state, sumA, 64);
  v128.store(state, sumB, 80);
  v128.store(state, sumC, 96);
  v128.store(state, sumD, 112);
}
