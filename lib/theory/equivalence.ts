import { linspace } from "../numerics/statistics.ts";

type Driver = (y: number, lambda: number) => number;

/**
 * Two filters have the same path when α₁·u₁ = α₂·u₂ everywhere. This gives α₂/α₁ if the scaled drivers are in a fixed
 * positive proportion over a grid of observations and states, and null if they are not.
 */
export function equivalentGainRatio(first: Driver, second: Driver): number | null {
  const pairs = linspace(-3, 3, 13).flatMap((lambda) =>
    linspace(-8, 8, 33).map((y) => [first(y, lambda), second(y, lambda)]),
  );
  const [a, b] = pairs.reduce((best, pair) => (Math.abs(pair[0]) > Math.abs(best[0]) ? pair : best));
  const ratio = a / b;
  const proportional = pairs.every(([u1, u2]) => Math.abs(u1 - ratio * u2) <= 1e-10 * Math.abs(a));
  return proportional && ratio > 0 ? ratio : null;
}
