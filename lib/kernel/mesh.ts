import { add, both, highs, lookUp, lows, mul, mulAdd, positionOf, ROUNDER, squared, sub, sumOfLanes } from "./vector";

/** A tabulated function at every point. The result is their sum, which is NaN if a point was beyond the table. */
export function lookUpAll(table: usize, points: usize, out: usize, count: i32): f64 {
  let total = both(0);
  for (let at: usize = 0, end = usize(count) * 8; at < end; at += 16) {
    const value = lookUp(table, v128.load(points + at));
    v128.store(out + at, value);
    total = add(total, value);
  }
  return sumOfLanes(total);
}

/** Two quintics at once, whose coefficients alternate. */
function quintics(piece: usize, t: v128): v128 {
  const upper = mulAdd(mulAdd(v128.load(piece, 80), t, v128.load(piece, 64)), t, v128.load(piece, 48));
  return mulAdd(mulAdd(mulAdd(upper, t, v128.load(piece, 32)), t, v128.load(piece, 16)), t, v128.load(piece));
}

/** `lookUpAll` for two functions whose tables are interleaved. They share the search for the piece, and take a lane each. */
export function lookUpTwo(tables: usize, points: usize, outFirst: usize, outSecond: usize, count: i32): f64 {
  let total = both(0);
  for (let at: usize = 0, end = usize(count) * 8; at < end; at += 16) {
    const position = positionOf(v128.load(points + at));
    const rounded = add(position, both(ROUNDER));
    const t = sub(position, sub(rounded, both(ROUNDER)));
    const here = quintics(tables + i32x4.extract_lane(rounded, 0) * 96, lows(t, t));
    const next = quintics(tables + i32x4.extract_lane(rounded, 2) * 96, highs(t, t));
    const first = lows(here, next);
    v128.store(outFirst + at, first);
    v128.store(outSecond + at, highs(here, next));
    total = add(total, first);
  }
  return sumOfLanes(total);
}

/** a·x² + c at every point. */
export function parabolaAll(a: f64, c: f64, points: usize, out: usize, count: i32): void {
  for (let at: usize = 0, end = usize(count) * 8; at < end; at += 16) {
    const x = v128.load(points + at);
    v128.store(out + at, mulAdd(mul(x, x), both(a), both(c)));
  }
}

/** Steps 8 paths of x′ = keep·x + g through rows of 8 drivers. The state holds the 8 values of x, then the sums of Δx². */
function advanceLinear(state: usize, drivers: usize, steps: i32, keep: v128): void {
  let a = v128.load(state);
  let b = v128.load(state, 16);
  let c = v128.load(state, 32);
  let d = v128.load(state, 48);
  let sumA = v128.load(state, 64);
  let sumB = v128.load(state, 80);
  let sumC = v128.load(state, 96);
  let sumD = v128.load(state, 112);
  for (let row = drivers, end = drivers + steps * 64; row < end; row += 64) {
    const nextA = mulAdd(keep, a, v128.load(row));
    sumA = add(sumA, squared(sub(nextA, a)));
    a = nextA;
    const nextB = mulAdd(keep, b, v128.load(row, 16));
    sumB = add(sumB, squared(sub(nextB, b)));
    b = nextB;
    const nextC = mulAdd(keep, c, v128.load(row, 32));
    sumC = add(sumC, squared(sub(nextC, c)));
    c = nextC;
    const nextD = mulAdd(keep, d, v128.load(row, 48));
    sumD = add(sumD, squared(sub(nextD, d)));
    d = nextD;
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

/** One unit of time on each mesh, whose states lie end to end. A state is λ/gain, which saves a product in each step. */
export function advanceMeshes(states: usize, drivers: usize, stepsPerUnit: usize, meshes: i32, kappa: f64): void {
  for (let mesh = 0; mesh < meshes; mesh++) {
    const steps = load<f64>(stepsPerUnit + mesh * 8);
    advanceLinear(states + mesh * 128, drivers, i32(steps), both(1 - kappa / steps));
  }
}
