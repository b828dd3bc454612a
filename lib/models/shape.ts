// The Student density's ν and skew, as further coefficients of any model.
import { exp, sum } from "../autodiff/formula.ts";
import type { Model } from "./model.ts";

export const NU_RANGE = { min: 2.05, max: 200 };
const MOST_LOG_SKEW = 1.5;

/** What the options do not estimate stays at `nu`, and at no skew. */
export const withShape = (model: Model, options: string[], nu: number): Model => ({
  ...model,
  coordinates: {
    ...model.coordinates,
    nu: {
      start: Math.log(nu - 2),
      min: Math.log(NU_RANGE.min - 2),
      max: Math.log(NU_RANGE.max - 2),
      fixed: !options.includes("nu"),
    },
    skew: { start: 0, min: -MOST_LOG_SKEW, max: MOST_LOG_SKEW, fixed: !options.includes("skew") },
  },
  coefficientsAt: (x, sample) => ({ ...model.coefficientsAt(x, sample), nu: sum(2, exp(x.nu)), skew: exp(x.skew) }),
});
