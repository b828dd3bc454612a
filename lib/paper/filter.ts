// The paper's filter as a model:   λ′ = ω + φ·λ + α·u(y, λ), from ω/(1 − φ).

import { apply, elementary, inverse, minus, product, sum } from "../autodiff/formula.ts";
import { buildFilter, type Filter, runFilter } from "../models/filter.ts";
import type { Model, Recursion } from "../models/model.ts";
import type { Numbers } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";

export interface Coefficients {
  omega: number;
  phi: number;
  alpha: number;
}

/** A starting point, in terms that suit every cell and every unit of returns. */
export interface Start {
  /** The stationary level, less the log of the sample's typical variance. */
  level: number;
  phi: number;
  /** α times the driver's mean slope: the share of a tracking error that one day corrects. */
  gain: number;
}

export const RECURSION: Recursion = {
  key: "paper",
  coefficients: ["omega", "phi", "alpha"],
  first: ({ omega, phi }) => [product(omega, inverse(minus(1, phi)))],
  logVariance: ([lambda]) => lambda,
  next: ([lambda], { y }, { omega, phi, alpha }, rule) => [
    sum(omega, product(phi, lambda), product(alpha, rule.driver(y, lambda))),
  ],
};

export const softplus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
export const inverseSoftplus = (y: number): number => y + Math.log(-Math.expm1(-y));
const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
const sechSquared = (x: number): number => 1 - Math.tanh(x) * Math.tanh(x);

const SOFTPLUS = /* @__PURE__ */ elementary("softplus", [softplus, logistic, (x) => logistic(x) * (1 - logistic(x))]);
const TANH = /* @__PURE__ */ elementary("tanh", [Math.tanh, sechSquared, (x) => -2 * Math.tanh(x) * sechSquared(x)]);

/** In the coordinates (ω/(1 − φ), atanh φ, softplus⁻¹ α), in which the paper reports its curvatures. */
export const paperModel = (starts: Start[]): Model => ({
  recursion: RECURSION,
  coordinates: { level: { start: 0 }, phi: { start: 2 }, alpha: { start: -2 } },
  coefficientsAt(x) {
    const phi = apply(TANH, x.phi);
    return { omega: product(x.level, minus(1, phi)), phi, alpha: apply(SOFTPLUS, x.alpha) };
  },
  estimates: RECURSION.coefficients,
  starts: ({ sample }) =>
    starts.map(({ level, phi, gain }) => ({
      level: sample.typicalLogVariance + level,
      phi: Math.atanh(phi),
      alpha: inverseSoftplus(gain / sample.driverSlope),
    })),
});

export const stationaryLevel = ({ omega, phi }: Coefficients): number => omega / (1 - phi);

export const paperFilter = (cell: Cell, coefficients: Coefficients): Filter => ({
  ...buildFilter(RECURSION, cell, coefficients),
  first: [stationaryLevel(coefficients)],
});

/** The log variance forecast for each day from the returns before it, and then for the day after the last. */
export const paperPath = (returns: Numbers, cell: Cell, coefficients: Coefficients): Float64Array =>
  runFilter(paperFilter(cell, coefficients), { y: returns }).path;
