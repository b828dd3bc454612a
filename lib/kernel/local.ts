// One step of the local Ornstein–Uhlenbeck experiment, two paths at a time. Arrays have an even length.
import { add, both, log, lookUp, mul, mulAdd, squared, sub, sumOfLanes } from "./vector";

/** log z² + shift at every point. */
export function logSquaresAll(points: usize, out: usize, count: i32, shift: f64): void {
  for (let at: usize = 0, end = usize(count) * 8; at < end; at += 16)
    v128.store(out + at, add(log(squared(v128.load(points + at))), both(shift)));
}

function isInside(x: v128, radius: f64): v128 {
  return f64x2.lt(f64x2.abs(x), both(radius));
}

/** Z′ = Z + unit·(ρ·u(log z² − unit·Z) − Γ·η) inside the radius. The result is NaN if a point was beyond the table. */
export function advanceErrors(
  errors: usize,
  logSquares: usize,
  eta: usize,
  count: i32,
  table: usize,
  unit: f64,
  rho: f64,
  gamma: f64,
  radius: f64,
): f64 {
  let total = both(0);
  for (let at: usize = 0, end = usize(count) * 8; at < end; at += 16) {
    const error = v128.load(errors + at);
    const update = lookUp(table, sub(v128.load(logSquares + at), mul(both(unit), error)));
    const move = sub(mul(both(rho), update), mul(both(gamma), v128.load(eta + at)));
    const next = v128.bitselect(mulAdd(both(unit), move, error), error, isInside(error, radius));
    v128.store(errors + at, next);
    total = add(total, next);
  }
  return sumOfLanes(total);
}

/** x′ = decay·x + sd·w inside the radius. */
export function advanceStopped(states: usize, shocks: usize, count: i32, decay: f64, sd: f64, radius: f64): void {
  for (let at: usize = 0, end = usize(count) * 8; at < end; at += 16) {
    const x = v128.load(states + at);
    const next = mulAdd(both(decay), x, mul(both(sd), v128.load(shocks + at)));
    v128.store(states + at, v128.bitselect(next, x, isInside(x, radius)));
  }
}
