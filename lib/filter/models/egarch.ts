// Nelson's EGARCH:   λ′ = ω + a·(|z| − E|z|) + γ·z + b·λ.
import { exp, log, minus, product, sign, sum } from "../../numerics/formula/formula.ts";
import { type Model, persistenceAt, persistenceCoordinate } from "../model.ts";

export const egarch = (): Model => ({
  recursion: {
    key: "egarch",
    coefficients: ["omega", "a", "b", "gamma"],
    first: (_, variance) => [log(variance)],
    logVariance: ([lambda]) => lambda,
    next([lambda], y, { omega, a, b, gamma }, { meanAbsolute }) {
      const z = product(y, exp(product(-0.5, lambda)));
      return [sum(omega, product(b, lambda), product(a, minus(product(sign(y), z), meanAbsolute)), product(gamma, z))];
    },
  },
  coordinates: {
    omega: { usual: 0 },
    a: { usual: 1.5 },
    b: {
      usual: persistenceCoordinate(0.98),
      lower: [persistenceCoordinate(-0.99), "b"],
      upper: [persistenceCoordinate(1), "b"],
    },
    gamma: { usual: 0 },
  },
  coefficientsAt(x, { typicalLogVariance }) {
    const b = persistenceAt(x.b);
    const omega = sum(product(minus(1, b), typicalLogVariance), product(0.02, x.omega));
    return { omega, a: product(0.1, x.a), b, gamma: product(0.1, x.gamma) };
  },
  estimates: ["omega", "a", "b", "gamma"],
  ranges: ({ b }) => [{ name: "b", value: b, min: -1, max: 1 }],
  starts: () => [
    { a: 1.5, b: persistenceCoordinate(0.98) },
    { a: 3, b: persistenceCoordinate(0.9) },
  ],
});
