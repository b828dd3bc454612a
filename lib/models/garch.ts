// GARCH, GJR and APARCH, which are one recursion in h = σ^δ:   h′ = ω + (a_rise or a_fall)·|y|^δ + b·h.
// GJR has δ = 2, a = a_rise and γ = a_fall − a_rise. APARCH writes the news as a·(|y| − γ·y)^δ.
import { exp, type Formula, inverse, log, minus, product, sign, sum, type Term } from "../autodiff/formula.ts";
import { type Model, type Named, persistenceAt, persistenceCoordinate, type Recursion } from "./model.ts";

function gainOn(y: Formula, { rise, fall }: Named): Formula {
  const rose = product(0.5, sum(1, sign(y)));
  return sum(product(rose, rise), product(minus(1, rose), fall));
}

/** The paper's benchmark, and EWMA. */
export const GARCH: Recursion = {
  key: "garch",
  coefficients: ["omega", "a", "b"],
  first: (_, variance) => [variance],
  logVariance: ([variance]) => log(variance),
  next: ([variance], { y }, { omega, a, b }) => [sum(sum(omega, product(a, product(y, y))), product(b, variance))],
};

const GJR: Recursion = {
  key: "gjr",
  coefficients: ["omega", "rise", "fall", "b"],
  first: (_, variance) => [variance],
  logVariance: ([variance]) => log(variance),
  next: ([variance], { y }, c) => [sum(sum(c.omega, product(gainOn(y, c), product(y, y))), product(c.b, variance))],
};

/** v^(δ/2). The floor gives a zero return a logarithm. */
const powerOf = (variance: Term, delta: Term): Formula => exp(product(delta, product(0.5, log(sum(variance, 1e-300)))));

const APARCH: Recursion = {
  key: "aparch",
  coefficients: ["omega", "rise", "fall", "b", "delta"],
  first: ({ delta }, variance) => [powerOf(variance, delta)],
  logVariance: ([h], { delta }) => product(product(2, inverse(delta)), log(h)),
  next: ([h], { y }, c) => [sum(sum(c.omega, product(gainOn(y, c), powerOf(product(y, y), c.delta))), product(c.b, h))],
};

/** ω's coordinate is about its log, and reaches 0 here. */
const NO_OMEGA = -12;
/** `gain` is ten times the mean response to news, and `lean` twice the share of it that follows a fall. */
const [GAIN, LEAN] = [10, 2];

const aparchEstimates = ({ rise, fall, delta, ...rest }: Named<number>): Named<number> => {
  const [up, down] = [rise, fall].map((gain) => Math.max(0, gain) ** (1 / delta));
  return { ...rest, a: ((up + down) / 2) ** delta, gamma: (down - up) / (down + up) || 0, delta };
};

/** GARCH and GJR keep a + γ/2 + b at most 1. APARCH's persistence depends on its density, so only b is bounded. */
export function powerGarch({ asymmetric, power }: { asymmetric: boolean; power: boolean }): Model {
  const start = (persistence: number, gain: number) => ({
    b: persistenceCoordinate(persistence),
    gain: GAIN * gain,
    omega: Math.log(1 - persistence),
  });
  const { b, gain, omega } = start(0.985, 0.08);
  return {
    recursion: power ? APARCH : GJR,
    coordinates: {
      omega: { start: omega, min: NO_OMEGA },
      b: { start: b, min: persistenceCoordinate(0), max: persistenceCoordinate(1) },
      gain: {
        start: gain,
        min: 0,
        max: power ? Infinity : GAIN,
        bounds: "a",
        boundsAtMax: "b",
        unidentifiedAtMin: "lean",
      },
      lean: {
        start: LEAN / 2,
        min: 0,
        max: LEAN,
        bounds: "gamma",
        boundsAtMax: power ? "gamma" : "a",
        fixed: !asymmetric,
      },
      ...(power && { delta: { start: 2, min: 0.1, max: 4 } }),
    },
    coefficientsAt(x, { firstVariance }) {
      const persistence = persistenceAt(x.b);
      const gain = power ? product(x.gain, 1 / GAIN) : product(persistence, product(x.gain, 1 / GAIN));
      const fall = product(gain, product(x.lean, 2 / LEAN));
      return {
        omega: product(
          power ? powerOf(firstVariance, x.delta) : firstVariance,
          minus(exp(x.omega), Math.exp(NO_OMEGA)),
        ),
        rise: product(gain, minus(2, product(x.lean, 2 / LEAN))),
        fall,
        b: power ? persistence : minus(persistence, gain),
        delta: x.delta,
      };
    },
    estimates: ["omega", "a", "b", ...(asymmetric ? ["gamma"] : []), ...(power ? ["delta"] : [])],
    ranges: ({ omega, a, b, gamma = 0, delta }) => [
      { name: "omega", value: omega, min: 0 },
      { name: "a", value: a, min: 0 },
      { name: "b", value: b, min: 0, max: 1 },
      ...(power
        ? [
            { name: "gamma", value: gamma, min: -1, max: 1 },
            { name: "delta", value: delta, min: 0.1, max: 4 },
          ]
        : [
            { name: "a + gamma", value: a + gamma, min: 0 },
            { name: "a + gamma/2 + b", value: a + gamma / 2 + b, max: 1 },
          ]),
    ],
    toEstimates: power ? aparchEstimates : ({ rise, fall, ...rest }) => ({ ...rest, a: rise, gamma: fall - rise }),
    toCoefficients: ({ a, gamma = 0, ...rest }) =>
      power
        ? { ...rest, rise: a * (1 - gamma) ** rest.delta, fall: a * (1 + gamma) ** rest.delta }
        : { ...rest, rise: a, fall: a + gamma },
    starts: () => (power ? [{ ...start(0.92, 0.09), omega: -4, delta: 1.1 }] : [start(0.985, 0.08), start(0.9, 0.2)]),
    embed(nested) {
      if (!power || "delta" in nested) return nested;
      const persistence = 1 + Math.exp(-persistenceCoordinate(1)) - Math.exp(-nested.b);
      const gain = persistence * nested.gain;
      return {
        ...nested,
        gain,
        b: persistenceCoordinate(Math.min(1, Math.max(0, persistence - gain / GAIN))),
        delta: 2,
      };
    },
  };
}
