// Sixteen paths advance side by side, a block of days at a time. The two lanes of a vector are one path's clean and
// contaminated arm. A filter first leaves its states in a history, which is then summed with the sums in registers.
import { add, both, exp, highs, log, lookUp, lows, mul, mulAdd, sub } from "./vector";

const PATHS = 16;
const BLOCK_DAYS = 20;
/** The bytes of one day, and of one block with the day after it. */
const ROW: usize = PATHS * 16;
const BLOCK = (BLOCK_DAYS + 1) * PATHS * 16;

const LOG_SQUARES = memory.data(BLOCK, 64);
const SQUARES = memory.data(BLOCK, 64);
const LATENT = memory.data(BLOCK, 64);
const HISTORY = memory.data(BLOCK, 64);
/** Where the block's flagged days are, as offsets into the arrays above. */
const FLAGGED = memory.data(BLOCK, 64);
let flaggedCount = 0;

/** Turns rows of draws into a block of returns, and moves the latent states on. */
export function contaminatedReturns(
  latent: usize,
  shocks: usize,
  innovations: usize,
  days: i32,
  persistence: f64,
  shockSd: f64,
): void {
  for (let at: usize = 0, end = usize(days * PATHS * 8); at < end; at += 16) {
    const state = latent + (at & (PATHS * 8 - 1));
    const x = v128.load(state);
    const epsilon = v128.load(innovations + at);
    storeForBothArms(SQUARES + 2 * at, mul(exp(x), mul(epsilon, epsilon)));
    storeForBothArms(LOG_SQUARES + 2 * at, add(x, log(mul(epsilon, epsilon))));
    storeForBothArms(LATENT + 2 * at, x);
    v128.store(state, mulAdd(both(persistence), x, mul(both(shockSd), v128.load(shocks + at))));
  }
  flaggedCount = 0;
}

function storeForBothArms(at: usize, twoPaths: v128): void {
  v128.store(at, lows(twoPaths, twoPaths));
  v128.store(at, highs(twoPaths, twoPaths), 16);
}

/** Multiplies the contaminated arm's return at this place in the block, day by day and path by path. */
export function contaminate(place: i32, multiplier: f64): void {
  const at = usize(place * 16);
  store<f64>(SQUARES + at, load<f64>(SQUARES + at) * multiplier * multiplier, 8);
  store<f64>(LOG_SQUARES + at, load<f64>(LOG_SQUARES + at) + 2 * Math.log(multiplier), 8);
  store<usize>(FLAGGED + 4 * flaggedCount++, at);
}

/** A filter's tallies are five rows: λ, Σ error, Σ error², the largest error², and Σ |update| over the flagged days. */
function tally(tallies: usize, days: i32, phi: f64): void {
  for (let path: usize = 0; path < ROW; path += 16) {
    let errors = v128.load(tallies + path, ROW);
    let squares = v128.load(tallies + path, 2 * ROW);
    let worst = v128.load(tallies + path, 3 * ROW);
    for (let at = path, end = usize(days) * ROW; at < end; at += ROW) {
      const error = sub(v128.load(at, HISTORY), v128.load(at, LATENT));
      errors = add(errors, error);
      squares = add(squares, mul(error, error));
      worst = f64x2.pmax(worst, mul(error, error));
    }
    v128.store(tallies + path, v128.load(path + usize(days) * ROW, HISTORY));
    v128.store(tallies + path, errors, ROW);
    v128.store(tallies + path, squares, 2 * ROW);
    v128.store(tallies + path, worst, 3 * ROW);
  }
  for (let i = 0; i < flaggedCount; i++) {
    const at = load<usize>(FLAGGED + 4 * i);
    const update = sub(v128.load(at + ROW, HISTORY), mul(both(phi), v128.load(at, HISTORY)));
    const sum = tallies + 4 * ROW + (at & (ROW - 1));
    v128.store(sum, add(v128.load(sum), f64x2.abs(update)));
  }
}

function resume(tallies: usize): void {
  for (let path: usize = 0; path < ROW; path += 16) v128.store(path, v128.load(tallies + path), HISTORY);
}

/** A filter whose update is tabulated in log y² − λ. */
export function trackResidual(tallies: usize, days: i32, phi: f64, table: usize): void {
  resume(tallies);
  for (let at: usize = 0, end = usize(days) * ROW; at < end; at += 32) {
    const first = v128.load(at, HISTORY);
    const second = v128.load(at + 16, HISTORY);
    const updateFirst = lookUp(table, sub(v128.load(at, LOG_SQUARES), first));
    const updateSecond = lookUp(table, sub(v128.load(at + 16, LOG_SQUARES), second));
    v128.store(at + ROW, mulAdd(both(phi), first, updateFirst), HISTORY);
    v128.store(at + ROW + 16, mulAdd(both(phi), second, updateSecond), HISTORY);
  }
  tally(tallies, days, phi);
}

const SCRATCH = memory.data(3 * PATHS * 16, 64);

/**
 * Gaussian MMD: u = 2ℓv·{(q − 1)·e^(−q/2)/D^(3/2) + 1/(D + v)^(3/2)}, with D = ℓ² + v and q = y²/D. Three short loops
 * let the processor overlap paths, where one long chain of dependent steps would stall it.
 */
export function trackGaussianMmd(tallies: usize, days: i32, phi: f64, gain: f64, ell: f64): void {
  resume(tallies);
  for (let row: usize = 0, end = usize(days) * ROW; row < end; row += ROW) {
    for (let path: usize = 0; path < ROW; path += 16) v128.store(path, exp(v128.load(row + path, HISTORY)), SCRATCH);
    for (let path: usize = 0; path < ROW; path += 16) {
      const v = v128.load(path, SCRATCH);
      const d = add(both(ell * ell), v);
      const root = f64x2.sqrt(d);
      const near = mul(d, root);
      const far = mul(add(d, v), f64x2.sqrt(add(d, v)));
      // One division gives all three reciprocals.
      const inverse = f64x2.div(both(1), mul(near, far));
      const scale = mul(both(2 * gain * ell), v);
      const overNear = mul(inverse, far);
      v128.store(path, mul(mul(v128.load(row + path, SQUARES), root), overNear), SCRATCH);
      v128.store(path + ROW, mul(scale, overNear), SCRATCH);
      v128.store(path + 2 * ROW, mul(scale, mul(inverse, near)), SCRATCH);
    }
    for (let path: usize = 0; path < ROW; path += 16) {
      const q = v128.load(path, SCRATCH);
      const shape = mul(sub(q, both(1)), exp(mul(q, both(-0.5))));
      const update = mulAdd(shape, v128.load(path + ROW, SCRATCH), v128.load(path + 2 * ROW, SCRATCH));
      v128.store(row + path + ROW, mulAdd(both(phi), v128.load(row + path, HISTORY), update), HISTORY);
    }
  }
  tally(tallies, days, phi);
}
