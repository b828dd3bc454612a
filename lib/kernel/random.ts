// Bits from xoshiro256++ (Blackman and Vigna), normals by the ziggurat (Marsaglia and Tsang) with 1,024 layers.

const LAYERS = 1024;
const EDGES = memory.data((LAYERS + 1) * 8, 8);
const HEIGHTS = memory.data((LAYERS + 1) * 8, 8);
const UNIT: f64 = 1.0 / 9007199254740992.0;

/** Stacks layers of equal area on a base that ends at `tailStart`, and returns the height that they reach. */
function stackLayers(tailStart: f64): f64 {
  let mills = tailStart;
  for (let k = 200; k > 0; k--) mills = tailStart + k / mills;
  let height = Math.exp(-0.5 * tailStart * tailStart);
  const area = height * (tailStart + 1 / mills);
  store<f64>(EDGES, area / height);
  for (let layer = 1; layer < LAYERS && height < 1; layer++) {
    const edge = Math.sqrt(-2 * Math.log(height));
    store<f64>(EDGES + layer * 8, edge);
    store<f64>(HEIGHTS + layer * 8, height);
    height += area / edge;
  }
  store<f64>(HEIGHTS + LAYERS * 8, 1);
  return height;
}

/** Bisects for the base at which the top layer just reaches the mode. */
function buildZiggurat(): void {
  let below = 3.0;
  let above = 5.0;
  for (let i = 0; i < 52; i++) {
    const middle = (below + above) / 2;
    if (stackLayers(middle) >= 1) below = middle;
    else above = middle;
  }
  stackLayers(above);
}

function nextBits(state: usize): u64 {
  const s0 = load<u64>(state);
  const s1 = load<u64>(state, 8);
  const s2 = load<u64>(state, 16) ^ s0;
  const s3 = load<u64>(state, 24);
  store<u64>(state, s0 ^ s3 ^ s1);
  store<u64>(state, s1 ^ s2, 8);
  store<u64>(state, s2 ^ (s1 << 17), 16);
  store<u64>(state, rotl<u64>(s3 ^ s1, 45), 24);
  return rotl<u64>(s0 + s3, 23) + s0;
}

/** Strictly between 0 and 1. */
function uniform(state: usize): f64 {
  return f64(i64(nextBits(state) >> 11) | 1) * UNIT;
}

function layerOf(bits: u64): i32 {
  return i32(bits) & (LAYERS - 1);
}

function pointOf(bits: u64): f64 {
  return f64(i64(bits) >> 10) * UNIT * load<f64>(layerOf(bits) * 8, EDGES);
}

/** Whether the point lies under the layer above, and so is a normal draw with no further test. */
function isInCore(x: f64, bits: u64): bool {
  return abs(x) < load<f64>(layerOf(bits) * 8 + 8, EDGES);
}

/** Settles a point outside its layer's core. NaN means that it is rejected. */
function settle(state: usize, layer: i32, x: f64): f64 {
  if (layer > 0) {
    const bottom = load<f64>(HEIGHTS + layer * 8);
    const height = bottom + uniform(state) * (load<f64>(HEIGHTS + layer * 8, 8) - bottom);
    return height < Math.exp(-0.5 * x * x) ? x : NaN;
  }
  const tailStart = load<f64>(EDGES, 8);
  let excess = 0.0;
  do excess = -Math.log(uniform(state)) / tailStart;
  while (-2 * Math.log(uniform(state)) < excess * excess);
  return copysign(tailStart + excess, x);
}

function normal(state: usize): f64 {
  let x = 0.0;
  do {
    const bits = nextBits(state);
    x = pointOf(bits);
    if (isInCore(x, bits)) break;
    x = settle(state, layerOf(bits), x);
  } while (!(abs(x) >= 0));
  return x;
}

function prepareNormals(): void {
  if (load<f64>(EDGES) === 0) buildZiggurat();
}

export function fillUniform(state: usize, out: usize, count: i32): void {
  for (let i = 0; i < count; i++) store<f64>(out + i * 8, uniform(state));
}

export function fillNormal(state: usize, out: usize, count: i32): void {
  prepareNormals();
  for (let at = out, end = out + usize(count) * 8; at < end; ) {
    // `nextBits` and the core of `normal` again, with the state in registers until a point falls outside the core.
    let s0 = load<u64>(state);
    let s1 = load<u64>(state, 8);
    let s2 = load<u64>(state, 16);
    let s3 = load<u64>(state, 24);
    let layer = 0;
    let x = 0.0;
    do {
      const bits = rotl<u64>(s0 + s3, 23) + s0;
      const shifted = s1 << 17;
      s2 ^= s0;
      s3 ^= s1;
      s1 ^= s2;
      s0 ^= s3;
      s2 ^= shifted;
      s3 = rotl<u64>(s3, 45);
      layer = layerOf(bits);
      x = pointOf(bits);
      if (!isInCore(x, bits)) break;
      store<f64>(at, x);
      at += 8;
    } while (at < end);
    store<u64>(state, s0);
    store<u64>(state, s1, 8);
    store<u64>(state, s2, 16);
    store<u64>(state, s3, 24);
    if (at < end) {
      x = settle(state, layer, x);
      store<f64>(at, x);
      if (abs(x) >= 0) at += 8;
    }
  }
}

/**
 * The draws of `fillStudent` up to the first that takes a logarithm or a second try, and how many those are. A loop that
 * calls nothing is far quicker. With t = c·x, the bound on log u is above −¾·d·t⁴/min(1, 1 + t).
 */
function easyStudents(state: usize, out: usize, count: i32, shape: f64, d: f64, c: f64): i32 {
  for (let i = 0; i < count; i++) {
    const firstHalf = v128.load(state);
    const secondHalf = v128.load(state, 16);
    const bitsOfX = nextBits(state);
    const slack = 1 - uniform(state);
    const bitsOfZ = nextBits(state);
    const x = pointOf(bitsOfX);
    const z = pointOf(bitsOfZ);
    const t = c * x;
    const root = 1 + t;
    const fall = 0.75 * d * (t * t) * (t * t);
    if (!(isInCore(x, bitsOfX) && isInCore(z, bitsOfZ) && slack > fall && slack * root > fall)) {
      v128.store(state, firstHalf);
      v128.store(state, secondHalf, 16);
      return i;
    }
    store<f64>(out + i * 8, z * Math.sqrt(shape / (d * (root * root * root))));
  }
  return count;
}

/** Student's t, as a normal over the root of a gamma variate from Marsaglia and Tsang's method. */
export function fillStudent(state: usize, out: usize, count: i32, nu: f64): void {
  prepareNormals();
  const shape = nu / 2;
  const d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (let i = 0; i < count; ) {
    if (shape >= 1) i += easyStudents(state, out + i * 8, count - i, shape, d, c);
    if (i === count) break;
    const x = normal(state);
    const root = 1 + c * x;
    const v = root * root * root;
    const u = uniform(state);
    if (v <= 0) continue;
    if (u >= 1 - 0.0331 * x * x * x * x && Math.log(u) >= 0.5 * x * x + d * (1 - v + Math.log(v))) continue;
    const gamma = shape < 1 ? d * v * Math.exp(Math.log(uniform(state)) / shape) : d * v;
    store<f64>(out + i++ * 8, normal(state) * Math.sqrt(shape / gamma));
  }
}

/** Fisher–Yates on items of two doubles. */
export function shufflePairs(state: usize, pairs: usize, count: i32): void {
  for (let i = count - 1; i > 0; i--) {
    const other = pairs + (usize(((nextBits(state) >> 24) * u64(i + 1)) >> 40) << 4);
    const kept = v128.load(pairs + i * 16);
    v128.store(pairs + i * 16, v128.load(other));
    v128.store(other, kept);
  }
}
