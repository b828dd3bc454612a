// Arithmetic on two doubles at once, under names short enough for a formula to stay legible.

export function both(x: f64): v128 {
  return f64x2.splat(x);
}
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}
export function squared(a: v128): v128 {
  return mul(a, a);
}
/** a·b + c */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}
export function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}
export function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}
export function low(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}
export function high(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

export function sumOfLanes(a: v128): f64 {
  return low(a) + high(a);
}

/** Adding 1.5·2⁵² rounds to an integer, and leaves that integer in the low bits. */
export const ROUNDER: f64 = 6755399441055744.0;

// Entry j holds 2^(j/256), less the bits that adding j at the exponent's offset puts back.
const POWERS = memory.data(256 * 8, 16);
for (let j = 0; j < 256; j++) {
  store<i64>(POWERS + j * 8, reinterpret<i64>(Math.exp((Math.LN2 * j) / 256)) - (i64(j) << 44));
}

/** eˣ for x ≤ 700, to about |x| units in the last place. Below −700 it returns e⁻⁷⁰⁰. */
export function exp(x: v128): v128 {
  const bounded = f64x2.pmax(x, both(-700));
  const rounded = mulAdd(bounded, both(256 / Math.LN2), both(ROUNDER));
  const r = sub(bounded, mul(sub(rounded, both(ROUNDER)), both(Math.LN2 / 256)));
  const first = v128.load64_zero(POWERS + ((i32x4.extract_lane(rounded, 0) & 255) << 3));
  const second = v128.load64_zero(POWERS + ((i32x4.extract_lane(rounded, 2) & 255) << 3));
  const power = i64x2.add(lows(first, second), i64x2.shl(rounded, 44));
  const tail = mulAdd(mulAdd(r, both(1.0 / 24), both(1.0 / 6)), r, both(0.5));
  return mulAdd(mulAdd(mul(r, r), tail, r), power, power);
}

/** The same for one number, with |x| ≤ 700. */
export function scalarExp(x: f64): f64 {
  const rounded = x * (256 / Math.LN2) + ROUNDER;
  const r = x - (rounded - ROUNDER) * (Math.LN2 / 256);
  const bits = reinterpret<i64>(rounded);
  const power = reinterpret<f64>(load<i64>(POWERS + ((i32(bits) & 255) << 3)) + (bits << 44));
  return (r * r * ((r * (1.0 / 24) + 1.0 / 6) * r + 0.5) + r) * power + power;
}

/** log x for x > 0, by the series of 2·atanh((m − 1)/(m + 1)) with the mantissa m in [√½, √2). */
export function log(x: v128): v128 {
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(both(1), both(Math.SQRT1_2))), 52);
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), both(1));
  const exponent = sub(v128.or(biased, both(ROUNDER)), both(ROUNDER + 1023));
  const s = f64x2.div(sub(m, both(1)), add(m, both(1)));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  let even = mulAdd(mulAdd(s4, both(2.0 / 17), both(2.0 / 13)), s4, both(2.0 / 9));
  let odd = mulAdd(mulAdd(s4, both(2.0 / 19), both(2.0 / 15)), s4, both(2.0 / 11));
  even = mulAdd(mulAdd(even, s4, both(2.0 / 5)), s4, both(2));
  odd = mulAdd(mulAdd(odd, s4, both(2.0 / 7)), s4, both(2.0 / 3));
  return mulAdd(exponent, both(Math.LN2), mul(s, mulAdd(odd, s2, even)));
}

/**
 * The layout is that of `curveTable` in lib/numerics/tables.ts: quintics centred on −36 + i/32 for i = 0..2303. A point
 * outside takes the nearest end piece at its centre.
 */
export function positionOf(x: v128): v128 {
  return f64x2.pmin(both(2303), f64x2.pmax(both(0), mulAdd(x, both(32), both(36 * 32))));
}

/** A tabulated function at two points. */
export function lookUp(table: usize, x: v128): v128 {
  const position = positionOf(x);
  const rounded = add(position, both(ROUNDER));
  const t = sub(position, sub(rounded, both(ROUNDER)));
  const t2 = mul(t, t);
  const first = evenAndOdd(table + i32x4.extract_lane(rounded, 0) * 48, lows(t2, t2));
  const second = evenAndOdd(table + i32x4.extract_lane(rounded, 2) * 48, highs(t2, t2));
  return mulAdd(highs(first, second), t, lows(first, second));
}

function evenAndOdd(piece: usize, t2: v128): v128 {
  return mulAdd(mulAdd(v128.load(piece, 32), t2, v128.load(piece, 16)), t2, v128.load(piece));
}
