// The training criterion with its gradient and Hessian, from tables that lib/estimation/cell-tables.ts builds out of the
// plain formulas. Each pass returns false if the path leaves its table.
import { add, both, high, highs, low, lows, mul, mulAdd, ROUNDER, scalarExp, sub } from "./vector";

/** Fills in one tile of the surface, and returns its address. */
declare function buildTile(row: i32, column: i32): usize;

/**
 * One day of the derivative recursions. The workspace holds, as pairs of doubles:
 * 0 the sums (score, ∂ω), 16 (∂φ, ∂α), 32 (ωω, ωφ), 48 (ωα, φα), 64 (φφ, αα);
 * 80 the state's derivatives (ω, φ), 96 (α, α), 112 (ωω, ωφ), 128 (ωα, φα), 144 (φφ, αα).
 * Unless `daily` is 0, the day's multiplier A and its gradient are left there.
 */
function accumulate(
  work: usize,
  daily: usize,
  lambda: f64,
  score: f64,
  u: f64,
  slope: f64,
  a: f64,
  bend: f64,
  first: f64,
  second: f64,
): void {
  const dOmegaPhi = v128.load(work, 80);
  const dAlpha = v128.load(work, 96);
  const dOmega = lows(dOmegaPhi, dOmegaPhi);
  const dPhiAlpha = highs(dOmegaPhi, dAlpha);
  if (daily) {
    store<f64>(daily, a);
    store<f64>(daily, first * low(dOmega), 8);
    v128.store(daily, mul(both(first), dPhiAlpha), 16);
  }
  store<f64>(work, load<f64>(work) + score);
  store<f64>(work, load<f64>(work, 8) + first * low(dOmega), 8);
  v128.store(work, mulAdd(both(first), dPhiAlpha, v128.load(work, 16)), 16);
  const cross0 = lows(both(0), dOmega);
  const cross1 = mulAdd(both(slope), dOmegaPhi, lows(both(0), dAlpha));
  const cross2 = mul(lows(both(1), both(slope)), add(dPhiAlpha, dPhiAlpha));
  secondOrder(work, mul(dOmega, dOmegaPhi), cross0, a, bend, first, second);
  secondOrder(work + 16, mul(dAlpha, dOmegaPhi), cross1, a, bend, first, second);
  secondOrder(work + 32, mul(dPhiAlpha, dPhiAlpha), cross2, a, bend, first, second);
  v128.store(work, mulAdd(both(a), dOmegaPhi, lows(both(1), both(lambda))), 80);
  v128.store(work, mulAdd(both(a), dAlpha, both(u)), 96);
}

function secondOrder(work: usize, outer: v128, cross: v128, a: f64, bend: f64, first: f64, second: f64): void {
  const curvature = v128.load(work, 112);
  v128.store(work, mulAdd(both(second), outer, mulAdd(both(first), curvature, v128.load(work, 32))), 32);
  v128.store(work, mulAdd(both(a), curvature, mulAdd(both(bend), outer, cross)), 112);
}

/** A pair of polynomials of degree 7, by Estrin's scheme. Their coefficients lie 32 bytes apart. */
function septic(piece: usize, t: v128, t2: v128, t4: v128): v128 {
  const p01 = mulAdd(v128.load(piece, 32), t, v128.load(piece));
  const p23 = mulAdd(v128.load(piece, 96), t, v128.load(piece, 64));
  const p45 = mulAdd(v128.load(piece, 160), t, v128.load(piece, 128));
  const p67 = mulAdd(v128.load(piece, 224), t, v128.load(piece, 192));
  return mulAdd(mulAdd(p67, t2, p45), t4, mulAdd(p23, t2, p01));
}

export const LOOKED_UP = memory.data(128, 16);

/**
 * Leaves the driver, score, slope and bend at log z² in LOOKED_UP, and returns the driver. Pieces are centred on
 * −36 + i/4, i = 0..239. Going through memory keeps the compiler from loading more than its registers hold.
 */
export function lookUpResidual(table: usize, position: f64): f64 {
  const rounded = position + ROUNDER;
  const piece = table + (usize(reinterpret<i64>(rounded)) << 8);
  const t = both(position - (rounded - ROUNDER));
  const t2 = mul(t, t);
  const t4 = mul(t2, t2);
  const driverAndScore = septic(piece, t, t2, t4);
  v128.store(LOOKED_UP, driverAndScore);
  v128.store(LOOKED_UP, septic(piece + 16, t, t2, t4), 16);
  return low(driverAndScore);
}

/** For a rule with S(y, λ) = e^(degree·λ)·S(z, 0) + logTerm·λ. */
export function residualCriterion(
  work: usize,
  daily: usize,
  logSquares: usize,
  count: i32,
  omega: f64,
  phi: f64,
  alpha: f64,
  table: usize,
  degree: f64,
  logTerm: f64,
): bool {
  const reach = 200 / max(1, abs(degree));
  let lambda = omega / (1 - phi);
  store<f64>(LOOKED_UP, 1, 32);
  for (let at = logSquares, end = logSquares + usize(count) * 8; at < end; at += 8) {
    let position = 4 * (load<f64>(at) + 36) - 4 * lambda;
    if (!(position <= 239)) return false;
    if (!(abs(lambda) < reach)) return false;
    if (position < 0) position = 0;
    if (degree !== 0) store<f64>(LOOKED_UP, scalarExp(degree * lambda), 32);
    const u = lookUpResidual(table, position);
    const slope = load<f64>(LOOKED_UP, 16);
    const weight = load<f64>(LOOKED_UP, 32);
    const score = weight * load<f64>(LOOKED_UP, 8) + logTerm * lambda;
    const first = -0.5 * weight * u;
    const second = degree * first - 0.5 * weight * slope;
    accumulate(
      work,
      daily,
      lambda,
      score,
      u,
      slope,
      phi + alpha * slope,
      alpha * load<f64>(LOOKED_UP, 24),
      first,
      second,
    );
    if (daily) daily += 32;
    lambda = omega + phi * lambda + alpha * u;
  }
  return true;
}

/** The coefficients of two neighbouring powers of t, for a tile at the observation's own offset s. */
function collapse(rows: usize, s: v128, s2: v128): v128 {
  let even = mulAdd(v128.load(rows, 640), s2, v128.load(rows, 480));
  let odd = mulAdd(v128.load(rows, 720), s2, v128.load(rows, 560));
  even = mulAdd(mulAdd(even, s2, v128.load(rows, 320)), s2, v128.load(rows, 160));
  odd = mulAdd(mulAdd(odd, s2, v128.load(rows, 400)), s2, v128.load(rows, 240));
  return mulAdd(mulAdd(odd, s2, v128.load(rows, 80)), s, mulAdd(even, s2, v128.load(rows)));
}

export function tileAt(directory: usize, size: f64, column: i32): usize {
  const row = i32(reinterpret<i64>(size + ROUNDER));
  const tile = load<usize>(directory + (row * 128 + column) * 4);
  return tile === 0 ? buildTile(row, column) : tile;
}

/** Leaves a tile's ten coefficients in t at `out`, for one observation. */
export function collapseTile(tile: usize, size: f64, out: usize): void {
  const s = sub(both(size), both(size + ROUNDER - ROUNDER));
  const s2 = mul(s, s);
  v128.store(out, collapse(tile + 64, s, s2), 64);
  v128.store(out, collapse(tile + 48, s, s2), 48);
  v128.store(out, collapse(tile + 32, s, s2), 32);
  v128.store(out, collapse(tile + 16, s, s2), 16);
  v128.store(out, collapse(tile, s, s2));
}

/** Leaves the same four numbers in LOOKED_UP, at the offset t from the tile's centre in λ, and returns the driver. */
export function lookUpSurface(collapsed: usize, t: f64): f64 {
  // The polynomial is E(w) + t·O(w) with w = t². The lanes carry E and O, and their Taylor coefficients in w.
  const w = both(t * t);
  const top = v128.load(collapsed, 64);
  const b3 = mulAdd(top, w, v128.load(collapsed, 48));
  const b2 = mulAdd(b3, w, v128.load(collapsed, 32));
  const b1 = mulAdd(b2, w, v128.load(collapsed, 16));
  const p0 = mulAdd(b1, w, v128.load(collapsed));
  const c3 = mulAdd(top, w, b3);
  const c2 = mulAdd(c3, w, b2);
  const p1 = mulAdd(c2, w, b1);
  const d3 = mulAdd(top, w, c3);
  const p2 = mulAdd(d3, w, c2);
  const p3 = mulAdd(top, w, d3);
  const q1 = mul(both(2 * t), p1);
  const q2 = mulAdd(both(8 * t * t), p2, mul(both(2), p1));
  const q3 = mul(both(24 * t), mulAdd(both(2 * t * t), p3, p2));
  const u = -4 * (low(q1) + t * high(q1) + high(p0));
  const slope = -8 * (low(q2) + t * high(q2) + 2 * high(q1));
  const bend = -16 * (low(q3) + t * high(q3) + 3 * high(q2));
  store<f64>(LOOKED_UP, u);
  store<f64>(LOOKED_UP, low(p0) + t * high(p0), 8);
  store<f64>(LOOKED_UP, slope, 16);
  store<f64>(LOOKED_UP, bend, 24);
  return u;
}

/**
 * For a rule with a bandwidth ℓ, whose score is a surface of 10 × 10 polynomial tiles: 64 rows centred on
 * log(1 + y²/ℓ²) = i/2, and 128 columns centred on λ − log ℓ² = −32 + j/2. The driver is −2·∂S/∂λ.
 */
export function surfaceCriterion(
  work: usize,
  daily: usize,
  sizes: usize,
  count: i32,
  omega: f64,
  phi: f64,
  alpha: f64,
  directory: usize,
  logBandwidthSquared: f64,
  kept: usize,
  slots: i32,
): bool {
  const keptEnd = kept + usize(slots) * 96;
  let slot = kept;
  let lambda = omega / (1 - phi);
  let column = -1;
  let centre = Infinity;
  for (let at = sizes, end = sizes + usize(count) * 8; at < end; at += 8) {
    // The column seldom changes. As a branch it lets the processor start on the tile before λ is known.
    if (!(abs(lambda - centre) <= 0.25)) {
      const position = nearest(2 * (lambda - logBandwidthSquared + 32));
      if (!(position >= 0 && position < 128)) return false;
      column = i32(position);
      centre = position / 2 - 32 + logBandwidthSquared;
    }
    const size = 2 * load<f64>(at);
    if (!(size < 63.5)) return false;
    // From one pass to the next a day mostly stays in its column, so its slot keeps its collapsed tile.
    if (load<f64>(slot, 80) !== size || load<f64>(slot, 88) !== centre) {
      collapseTile(tileAt(directory, size, column), size, slot);
      store<f64>(slot, size, 80);
      store<f64>(slot, centre, 88);
    }
    const u = lookUpSurface(slot, 2 * (lambda - centre));
    slot = slot + 96 === keptEnd ? kept : slot + 96;
    const slope = load<f64>(LOOKED_UP, 16);
    const bend = load<f64>(LOOKED_UP, 24);
    accumulate(
      work,
      daily,
      lambda,
      load<f64>(LOOKED_UP, 8),
      u,
      slope,
      phi + alpha * slope,
      alpha * bend,
      -0.5 * u,
      -0.5 * slope,
    );
    if (daily) daily += 32;
    lambda = omega + phi * lambda + alpha * u;
  }
  return true;
}
