// Gaussian location filters: y = μ + σ·ε, and μ′ = μ + α·σ·u(z), a random walk moved by the rule's driver.

import { checkGates, type GateLimits } from "../estimation/gates.ts";
import { byDifferences, minimiseFromEach } from "../numerics/optimise.ts";
import { range } from "../numerics/range.ts";
import { normalCdf } from "../numerics/special.ts";
import { type Numbers, variance } from "../numerics/statistics.ts";
import { makeCell } from "../scoring/cells.ts";
import { inverseSoftplus, softplus } from "./filter.ts";

/** The log driver is unbounded, the CRPS driver bounded, and the density-power driver redescends to zero. */
const DRIVERS = {
  "G-L": (z: number): number => z,
  "G-C": (z: number): number => 2 * normalCdf(z) - 1,
  "G-DP": (z: number, beta: number): number => z * Math.exp((-beta * z * z) / 2),
};

export type LocationCell = keyof typeof DRIVERS;
export const LOCATION_CELLS = Object.keys(DRIVERS) as LocationCell[];

export const locationDriver =
  (cell: LocationCell, beta = 0): ((z: number) => number) =>
  (z) =>
    DRIVERS[cell](z, beta);

export interface LocationFilter {
  cell: LocationCell;
  beta: number;
  start: number;
  alpha: number;
  sigma: number;
}

const nextLevel = ({ cell, beta, alpha, sigma }: LocationFilter, level: number, y: number): number =>
  level + alpha * sigma * DRIVERS[cell]((y - level) / sigma, beta);

/** The forecast of each observation from those before it, and of the one after the last. */
export function locationPath(values: Numbers, filter: LocationFilter): Float64Array {
  const path = new Float64Array(values.length + 1);
  path[0] = filter.start;
  for (let t = 0; t < values.length; t++) path[t + 1] = nextLevel(filter, path[t], values[t]);
  return path;
}

/** Estimates α and σ together under the cell's own rule. */
export function fitLocation(values: Numbers, design: Omit<LocationFilter, "alpha" | "sigma">, gates: GateLimits) {
  const cell = makeCell(design.cell, { beta: design.beta });
  const spread = Math.sqrt(variance(values));
  const filterAt = ([a, s]: number[]): LocationFilter => ({
    ...design,
    alpha: softplus(a),
    sigma: spread * Math.exp(s),
  });
  const objective = byDifferences((x) => {
    const path = locationPath(values, filterAt(x));
    let total = 0;
    for (let t = 0; t < values.length; t++) total += cell.score((values[t] - path[t]) / spread, 2 * x[1]);
    return total / values.length;
  });
  const starts = [0.1, 0.2, 0.4, 0.8].flatMap((alpha) => [-0.5, 0].map((s) => [inverseSoftplus(alpha), s]));
  const ends = minimiseFromEach(objective, starts);
  const filter = filterAt(ends[0].x);
  const path = locationPath(values, filter);
  const h = 1e-5 * spread;
  const multipliers = range(values.length).map(
    (t) => (nextLevel(filter, path[t] + h, values[t]) - nextLevel(filter, path[t] - h, values[t])) / (2 * h),
  );
  return { ...filter, ...checkGates(ends, objective(ends[0].x), [multipliers], gates) };
}
