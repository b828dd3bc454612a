// +x multiplies any model's variance by exp(e), where e′ = Σ slope·(x − x̄) is one more state.
import { exp, product, sum } from "../autodiff/formula.ts";
import { range } from "../numerics/range.ts";
import { dot } from "../numerics/statistics.ts";
import type { Model, Named, Recursion } from "./model.ts";

export const slopeNames = (count: number): string[] => range(count).map((k) => (k === 0 ? "slope" : `slope${k + 1}`));

/** The model's own states follow what the regressors leave: a cell by its driver at the whole λ, and any other by y·e^(−e/2). */
function shifted(inner: Recursion, slopes: string[]): Recursion {
  return {
    key: `${inner.key} x${slopes.length}`,
    coefficients: [...inner.coefficients, ...slopes, "firstShift"],
    inputs: [...(inner.inputs ?? []), ...slopes.map((_, k) => `x${k}`)],
    first: (coefficients, variance) => [...inner.first(coefficients, variance), coefficients.firstShift],
    logVariance: (state, coefficients) =>
      sum(inner.logVariance(state.slice(0, -1), coefficients), state[state.length - 1]),
    next(state, day, coefficients, rule) {
      const e = state[state.length - 1];
      const y = inner.isScoreDriven ? day.y : product(day.y, exp(product(-0.5, e)));
      const own = inner.next(state.slice(0, -1), { ...day, y }, coefficients, {
        ...rule,
        driver: (at, lambda) => rule.driver(at, sum(lambda, e)),
      });
      return [...own, sum(...slopes.map((slope, k) => product(coefficients[slope], day[`x${k}`])))];
    },
  };
}

/** `first` is each x − x̄ on the day before the first. */
export function withRegressors(model: Model, first: number[]): Model {
  const slopes = slopeNames(first.length);
  const each = <T>(of: (slope: string) => T): Named<T> => Object.fromEntries(slopes.map((slope) => [slope, of(slope)]));
  const held = first.map((start, k) => [`first x${k}`, { start, fixed: true }]);
  return {
    ...model,
    recursion: shifted(model.recursion, slopes),
    coordinates: { ...model.coordinates, ...each(() => ({ start: 0 })), ...Object.fromEntries(held) },
    coefficientsAt: (x, sample) => ({
      ...model.coefficientsAt(x, sample),
      ...each((slope) => x[slope]),
      firstShift: sum(...slopes.map((slope, k) => product(x[slope], x[`first x${k}`]))),
    }),
    estimates: [...model.estimates, ...slopes],
    toCoefficients: (estimates) => ({
      ...(model.toCoefficients?.(estimates) ?? estimates),
      ...each((slope) => estimates[slope]),
      firstShift: dot(
        slopes.map((slope) => estimates[slope]),
        first,
      ),
    }),
  };
}
