// A cell's risk and driver near the reference state λ = 0, where the data are standard normal.
import { expectation, type Quadrature, standardNormal } from "../numerics/quadrature.ts";
import { findPeak, findRoot } from "../numerics/roots.ts";
import { linspace, square } from "../numerics/statistics.ts";
import { curveTable } from "../numerics/tables.ts";
import { type Tabulated, tabulated } from "../numerics/tabulated.ts";
import { type Cell, scoreDerivatives } from "../scoring/cell.ts";

/** ψ = −∂S/∂λ, before any scaling. */
const rawScore = (cell: Cell, y: number, lambda: number): number =>
  -scoreDerivatives(cell, lambda, cell.update(y, lambda)).first;

/** The curvature J = R″(0) of the risk, and the raw second moment K = E ψ². They are equal only for the log score. */
export function riskGeometry(cell: Cell, law = standardNormal()): { J: number; K: number } {
  return {
    J: expectation(law, (y) => scoreDerivatives(cell, 0, cell.update(y, 0)).second),
    K: expectation(law, (y) => square(rawScore(cell, y, 0))),
  };
}

/** The curvature-normalised driver u/(2J). At λ = 0 it is ψ/J, whose mean falls one for one with the tracking error. */
export function normalisedDriver(cell: Cell): (y: number, lambda?: number) => number {
  const scale = 1 / (2 * riskGeometry(cell).J);
  return (y, lambda = 0) => scale * cell.update(y, lambda).driver;
}

/** The same driver as a function of log z², with the key of its table. It is for a cell that sees only the residual. */
function inLogSquare(cell: Cell): [f: (logSquare: number) => number, key: string] {
  const driver = normalisedDriver(cell);
  return [(logSquare) => driver(Math.exp(logSquare / 2)), `driver in log z², ${cell.id}`];
}

export const driverTable = (cell: Cell): Float64Array => curveTable(...inLogSquare(cell), { flatBelow: true });

export const tabulatedDriver = (cell: Cell, paths: number): Tabulated =>
  tabulated(...inLogSquare(cell), paths, { flatBelow: true });

export type TailClass = "unbounded" | "tail-saturating" | "redescending";

export function tailClass(driver: (z: number) => number): TailClass {
  const [far, further] = [Math.abs(driver(1e25)), Math.abs(driver(1e50))];
  if (further < 1e-12) return "redescending";
  return further > 1.5 * far ? "unbounded" : "tail-saturating";
}

/** M = sup |g(z)| of an even driver, which may be reached at a peak or only in the limit. */
export function driverBound(driver: (z: number) => number): number {
  if (tailClass(driver) === "unbounded") return Infinity;
  const size = (t: number): number => Math.abs(driver(Math.sinh(t)));
  const highest = linspace(0, 10, 201).reduce((best, t) => (size(t) > size(best) ? t : best));
  return Math.max(findPeak(size, highest - 0.05, highest + 0.05), Math.abs(driver(1e50)));
}

/** Q = (1 − ε)·N(0, 1) + ε·N(0, τ). */
export function contaminatedNormal(epsilon: number, tau: number): Quadrature {
  const { points, weights } = standardNormal();
  return {
    points: Float64Array.of(...points, ...points.map((z) => z * Math.sqrt(tau))),
    weights: Float64Array.of(...weights.map((w) => w * (1 - epsilon)), ...weights.map((w) => w * epsilon)),
  };
}

/** H(λ) = G·R′(λ) = −E u(y, λ): the pull on the state when the data follow `law`. */
export const meanField = (cell: Cell, law: Quadrature, lambda: number): number =>
  -expectation(law, (y) => cell.update(y, lambda).driver);

/** The log variance that minimises the expected score under `law`. Of several local minima it takes the lowest. */
export function pseudoTrueLogVariance(cell: Cell, law: Quadrature): number {
  const field = (lambda: number): number => meanField(cell, law, lambda);
  const risk = (lambda: number): number => expectation(law, (y) => cell.score(y, lambda));
  const centre = Math.log(expectation(law, square));
  const grid = linspace(Math.min(centre, 0) - 3, centre + 2, 17);
  const pulls = grid.map(field);
  const minima = grid.flatMap((lambda, i) =>
    pulls[i] < 0 && pulls[i + 1] >= 0 ? [findRoot(field, lambda, grid[i + 1])] : [],
  );
  if (minima.length === 0) throw new Error(`The risk of ${cell.name} has no minimum near the variance of the data.`);
  return minima.reduce((best, lambda) => (risk(lambda) < risk(best) ? lambda : best));
}
