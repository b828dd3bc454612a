// Sixteen paths advance side by side. The two lanes of a vector are one path's clean and contaminated arm.
import { add, both, exp, highs, log, lookUp, lows, mul, mulAdd, sub } from "./vector";

const PATHS = 16;
/** One path on one day: log y², y², the latent state twice, and the flag twice. */
const DAY = 64;
/** One filter on one path: λ, Σ error, Σ error², max |error|, Σ flagged |update|. */
const TALLY = 80;

/** Turns rows of draws into days of returns, and moves the latent states on. */
export function contaminatedReturns(
  latent: usize,
  shocks: usize,
  innovations: usize,
  flags: usize,
  out: usize,
  days: i32,
  persistence: f64,
  shockSd: f64,
  multiplier: f64,
): void {
  const logBoost = both(2 * Math.log(multiplier));
  const boost = both(multiplier * multiplier - 1);
  for (let at = 0, day = out; at < days * PATHS * 8; at += 16, day += 2 * DAY) {
    const state = latent + (at & (PATHS * 8 - 1));
    const x = v128.load(state);
    const flag = v128.load(flags + at);
    const epsilon = v128.load(innovations + at);
    const clean = mul(exp(x), mul(epsilon, epsilon));
    const logClean = add(x, log(mul(epsilon, epsilon)));
    const dirty = mulAdd(mul(flag, boost), clean, clean);
    const logDirty = mulAdd(flag, logBoost, logClean);
    v128.store(day, lows(logClean, logDirty));
    v128.store(day, lows(clean, dirty), 16);
    v128.store(day, lows(x, x), 32);
    v128.store(day, lows(flag, flag), 48);
    v128.store(day, highs(logClean, logDirty), DAY);
    v128.store(day, highs(clean, dirty), DAY + 16);
    v128.store(day, highs(x, x), DAY + 32);
    v128.store(day, highs(flag, flag), DAY + 48);
    v128.store(state, mulAdd(both(persistence), x, mul(both(shockSd), v128.load(shocks + at))));
  }
}

function record(tally: usize, day: usize, lambda: v128, update: v128, phi: v128): void {
  const error = sub(lambda, v128.load(day, 32));
  v128.store(tally, mulAdd(phi, lambda, update));
  v128.store(tally, add(v128.load(tally, 16), error), 16);
  v128.store(tally, mulAdd(error, error, v128.load(tally, 32)), 32);
  v128.store(tally, f64x2.pmax(v128.load(tally, 48), f64x2.abs(error)), 48);
  v128.store(tally, mulAdd(v128.load(day, 48), f64x2.abs(update), v128.load(tally, 64)), 64);
}

/** A filter whose update is tabulated in log y² − λ. */
export function trackResidual(tallies: usize, returns: usize, days: i32, phi: f64, table: usize): void {
  for (let day = returns, end = returns + days * PATHS * DAY; day < end; ) {
    for (let tally = tallies; tally < tallies + PATHS * TALLY; tally += TALLY, day += DAY) {
      const lambda = v128.load(tally);
      record(tally, day, lambda, lookUp(table, sub(v128.load(day), lambda)), both(phi));
    }
  }
}

const SCRATCH = memory.data(PATHS * 48, 16);

/**
 * Gaussian MMD: u = 2ℓv·{(q − 1)·e^(−q/2)/D^(3/2) + 1/(D + v)^(3/2)}, with D = ℓ² + v and q = y²/D. Three short loops
 * let the processor overlap paths, where one long chain of dependent steps would stall it.
 */
export function trackGaussianMmd(tallies: usize, returns: usize, days: i32, phi: f64, gain: f64, ell: f64): void {
  for (let row = returns, end = returns + days * PATHS * DAY; row < end; row += PATHS * DAY) {
    for (let path = 0; path < PATHS; path++) v128.store(SCRATCH + path * 48, exp(v128.load(tallies + path * TALLY)));
    for (let path = 0; path < PATHS; path++) {
      const kept = SCRATCH + path * 48;
      const v = v128.load(kept);
      const d = add(both(ell * ell), v);
      const near = mul(d, f64x2.sqrt(d));
      const far = mul(add(d, v), f64x2.sqrt(add(d, v)));
      const scale = f64x2.div(mul(both(2 * gain * ell), v), mul(near, far));
      v128.store(kept, f64x2.div(v128.load(row + path * DAY, 16), d));
      v128.store(kept, mul(scale, far), 16);
      v128.store(kept, mul(scale, near), 32);
    }
    for (let path = 0; path < PATHS; path++) {
      const kept = SCRATCH + path * 48;
      const tally = tallies + path * TALLY;
      const q = v128.load(kept);
      const shape = mul(sub(q, both(1)), exp(mul(q, both(-0.5))));
      const update = mulAdd(shape, v128.load(kept, 16), v128.load(kept, 32));
      record(tally, row + path * DAY, v128.load(tally), update, both(phi));
    }
  }
}
