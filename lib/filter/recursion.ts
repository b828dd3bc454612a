import { demand, demandFinite } from "../errors.ts";
import type { Numbers } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";

/** λ′ = ω + φ·λ + α·u(y, λ). */
export interface Coefficients {
  omega: number;
  phi: number;
  alpha: number;
}

export const stationaryLevel = ({ omega, phi }: Coefficients): number => omega / (1 - phi);

export const nextState = (cell: Cell, { omega, phi, alpha }: Coefficients, lambda: number, y: number): number =>
  omega + phi * lambda + alpha * cell.update(y, lambda).driver;

/**
 * The log variance forecast for each day from the returns before it, and then for the day after the last: one more
 * entry than there are returns. It starts at ω/(1 − φ) unless told otherwise.
 */
export function filterPath(
  returns: Numbers,
  cell: Cell,
  coefficients: Coefficients,
  start = stationaryLevel(coefficients),
): Float64Array {
  demandFinite(returns, "Returns");
  demand(Number.isFinite(start), `The filter's first state is ${start}. With φ = 1, pass a start.`);
  const path = new Float64Array(returns.length + 1);
  path[0] = start;
  for (let t = 0; t < returns.length; t++) path[t + 1] = nextState(cell, coefficients, path[t], returns[t]);
  return path;
}
