// Nelson's EGARCH:   λ′ = ω + a·(|z| − E|z|) + γ·z + b·λ.
import { exp, log, minus, product, sign, sum } from "../autodiff/formula.ts";
import { type Model, persistenceAt, persistenceCoordinate } from "./model.ts";

export const egarch = (): Model => ({
  recursion: {
    key: "egarch",
    coefficients: ["omega", "a", "b", "gamma"],
    first: (_, variance) => [log(variance)],
    logVariance: ([lambda]) => lambda,
    next([lambda], { y }, { omega, a, b, gamma }, { meanAbsolute }) {
      const z = product(y, exp(product(-0.5, lambda)));
      return [sum(omega, product(b, lambda), product(a, minus(product(sign(y), z), meanAbsolute)), product(gamma, z))];
    },
  },
  coordinates: {
    omega: { start: 0 },
    a: { start: 1.5 },
    b: {
      start: persistenceCoordinate(0.98),
      min: persistenceCoordinate(-0.99),
      max: persistenceCoordinate(1),
    },
    gamma: { start: 0 },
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
