import { demand, demandFinite, demandNumber, demandObject, quoted } from "../errors.ts";
import type { Numbers } from "../numerics/statistics.ts";
import { type Cell, demandCell } from "../scoring/cell.ts";

/** λ′ = ω + φ·λ + α·u(y, λ). */
export interface Coefficients {
  omega: number;
  phi: number;
  alpha: number;
}

export function demandCoefficients(coefficients: Coefficients): void {
  demandObject(coefficients, "The coefficients");
  for (const name of ["omega", "phi", "alpha"] as const) demandNumber(coefficients[name], `The coefficient ${name}`);
}

export const stationaryLevel = ({ omega, phi }: Coefficients): number => omega / (1 - phi);

export const nextState = (cell: Cell, { omega, phi, alpha }: Coefficients, lambda: number, y: number): number =>
  omega + phi * lambda + alpha * cell.update(y, lambda).driver;

/**
 * The log variance forecast for each day from the returns before it, and then for the day after the last: one more
 * entry than there are returns. It starts at ω/(1 − φ) unless told otherwise.
 */
export function filterPath(returns: Numbers, cell: Cell, coefficients: Coefficients, first?: number): Float64Array {
  demandCell(cell);
  demandCoefficients(coefficients);
  const start = first === undefined ? stationaryLevel(coefficients) : first;
  demandFinite(returns, "Returns");
  demand(Number.isFinite(start), `The filter's first state is ${quoted(start)}. With φ = 1, pass a start.`);
  const path = new Float64Array(returns.length + 1).fill(Number.NaN);
  path[0] = start;
  for (let t = 0; t < returns.length && Number.isFinite(path[t]); t++)
    path[t + 1] = nextState(cell, coefficients, path[t], returns[t]);
  return path;
}
