// The paper's filter, with leverage and a long-run component:
//   λ = level + s + l,   s′ = φ·s + α·u + γ·sgn(−y)·(u − u⁰),   l′ = φ_long·l + α_long·u,
// where u is the cell's driver and u⁰ that driver at y = 0. Under the log score it is Harvey and Sucarrat's (2014).
// With +range or +measure, the u after α and α_long is the blend u(y) + weight·(u(size) − u(y)).
import { asFormula, inverse, minus, product, sign, sum } from "../autodiff/formula.ts";
import { type Model, type Point, persistenceAt, persistenceCoordinate, type Recursion } from "./model.ts";

const recursionOf = (long: boolean, sized: boolean): Recursion => ({
  key: `score-driven ${long} ${sized}`,
  coefficients: [
    "level",
    "phi",
    "alpha",
    "gamma",
    ...(long ? ["phiLong", "alphaLong"] : []),
    ...(sized ? ["weight"] : []),
  ],
  inputs: sized ? ["size"] : [],
  isScoreDriven: true,
  first: () => (long ? [0, 0] : [0]),
  logVariance: (state, { level }) => sum(level, ...state),
  next([s, l], { y, size }, { level, phi, alpha, gamma, phiLong, alphaLong, weight }, rule) {
    const lambda = long ? sum(level, s, l) : sum(level, s);
    const u = rule.driver(y, lambda);
    const blend = sized ? sum(u, product(weight, minus(rule.driver(size, lambda), u))) : u;
    const leverage = product(sign(y), minus(rule.driver(asFormula(0), lambda), u));
    const short = sum(product(phi, s), sum(product(alpha, blend), product(gamma, leverage)));
    return long ? [short, sum(product(phiLong, l), product(alphaLong, blend))] : [short];
  },
});

const LEAST = /* @__PURE__ */ persistenceCoordinate(-0.99);
const MOST = /* @__PURE__ */ persistenceCoordinate(1);
/** Beside a long-run component, φ's coordinate is its share of the way up to φ_long's, in steps of about the same size. */
const WHOLE_WAY = 6;
const NEARLY = 0.99 * WHOLE_WAY;

/** A gain's coordinate is in tenths: 1 corrects a tenth of a tracking error in one day. */
const TENTH = 0.1;

function twoSpeeds(phi: number, phiLong: number): Point {
  return { phiLong, share: Math.min(NEARLY, (WHOLE_WAY * (phi - LEAST)) / (phiLong - LEAST)) };
}

/** The likelihood has several peaks, which share the gain between the two components in different ways. */
function longStarts(simpler: Point, isAlone = false): Point[] {
  const split = (phi: number, phiLong: number, longShare: number): Point => ({
    ...simpler,
    ...twoSpeeds(persistenceCoordinate(phi), persistenceCoordinate(phiLong)),
    alpha: (1 - longShare) * Math.abs(simpler.alpha),
    alphaLong: longShare * Math.abs(simpler.alpha),
  });
  const [fast, slow] = [split(0.6, 0.99, 0.6), split(0.97, 0.9995, 0.15)];
  if (!isAlone) return [split(0.93, 0.995, 0.5), slow, fast];
  // With a weight, these two cost a third of the fit and hardly ever find a higher peak.
  const rare = "weight" in simpler ? [] : [split(-0.5, 0.98, 0.9), split(0.9, 0.999, 0.3)];
  return [fast, slow, split(0.96, 0.98, 0.5), ...rare];
}

export function scoreDriven({ lev, long, sized }: Record<"lev" | "long" | "sized", boolean>): Model {
  const start = (phi: number, alpha: number): Point => ({ phi: persistenceCoordinate(phi), alpha });
  return {
    recursion: recursionOf(long, sized),
    coordinates: {
      level: { start: 0 },
      alpha: { start: 0.6, ...(sized && { min: 0, unidentifiedAtMin: long ? undefined : "weight" }) },
      ...(sized && { weight: { start: 0.8, min: 0, max: 1 } }),
      gamma: { start: 0, fixed: !lev },
      ...(long
        ? {
            share: { start: 3, min: 0, max: NEARLY, bounds: "phi" },
            phiLong: { start: MOST, min: 0, max: MOST },
            // Below 0 the likelihood climbs a ridge of filters that never forget their start.
            alphaLong: { start: 0, min: 0, unidentifiedAtMin: "phiLong" },
          }
        : { phi: { start: 4, min: LEAST, max: MOST } }),
    },
    coefficientsAt(x, { typicalLogVariance, driverSlope }) {
      const gain = (name: string) => product(x[name], product(TENTH, inverse(driverSlope)));
      const phi = long ? sum(LEAST, product(x.share, 1 / WHOLE_WAY, minus(x.phiLong, LEAST))) : x.phi;
      const common = {
        level: sum(typicalLogVariance, x.level),
        phi: persistenceAt(phi),
        alpha: gain("alpha"),
        gamma: gain("gamma"),
        ...(sized && { weight: x.weight }),
      };
      return long ? { ...common, phiLong: persistenceAt(x.phiLong), alphaLong: gain("alphaLong") } : common;
    },
    estimates: [
      "level",
      "phi",
      "alpha",
      ...(lev ? ["gamma"] : []),
      ...(long ? ["phiLong", "alphaLong"] : []),
      ...(sized ? ["weight"] : []),
    ],
    ranges: ({ phi, phiLong = 0, alphaLong = 0, weight = 0 }) => [
      { name: "weight", value: weight, min: 0, max: 1 },
      { name: "phi", value: phi, min: -1, max: 1 },
      { name: "phiLong", value: phiLong, min: 0, max: 1 },
      { name: "alphaLong", value: alphaLong, min: 0 },
    ],
    toCoefficients: (estimates) => ({ gamma: 0, ...estimates }),
    starts: ({ simpler, isAlone }) =>
      long && simpler ? longStarts(simpler, isAlone) : [start(0.98, 0.6), start(0.9, 1.2), start(0.997, 0.3)],
    embed: (nested) =>
      long && !("share" in nested)
        ? { ...nested, ...twoSpeeds(nested.phi, Math.min(MOST, Math.max(nested.phi + 1.5, 5))), alphaLong: 0 }
        : nested,
  };
}
