// Filters on a mesh h whose residuals are drawn at the current state: Δλ = −κ·h·λ + gain(h)·u(z).
import { Kernel } from "../numerics/kernel.ts";
import { lazy } from "../numerics/memoize.ts";
import { expectation, lineQuadrature, standardNormal } from "../numerics/quadrature.ts";
import type { Random } from "../numerics/random.ts";
import { range } from "../numerics/range.ts";
import { square } from "../numerics/statistics.ts";
import { CURVE_LENGTH, curveTable } from "../numerics/tables.ts";
import type { Cell } from "../scoring/cell.ts";
import type { Density } from "../scoring/density.ts";

/** The covariance of the diffusion limit: Ξ = E u², C = E z·u, and Δ = Ξ − C², the part orthogonal to the return. */
export function diffusionCharacteristics(cell: Cell): { mean: number; Xi: number; C: number; Delta: number } {
  const moment = (f: (z: number, u: number) => number): number =>
    expectation(standardNormal(), (z) => f(z, cell.update(z, 0).driver));
  const [Xi, C] = [moment((_, u) => u * u), moment((z, u) => z * u)];
  return { mean: moment((_, u) => u), Xi, C, Delta: Xi - C * C };
}

/** E[(Δλ)²]/h and E[(Δλ)⁴]/h at a fixed state under the gain α·√h, by quadrature. They tend to α²·Ξ and to 0. */
export function incrementMoments(cell: Cell, h: number, design: { alpha: number; kappa: number; state: number }) {
  const step = (z: number): number =>
    -design.kappa * h * design.state + design.alpha * Math.sqrt(h) * cell.update(z, 0).driver;
  return {
    second: expectation(standardNormal(), (z) => square(step(z))) / h,
    fourth: expectation(standardNormal(), (z) => square(square(step(z)))) / h,
  };
}

/** μ = E u(z) when the residuals follow another density than the cell's own. */
export function meanDriver(cell: Cell, residuals: Density): number {
  const law = lineQuadrature((z) => Math.exp(residuals.logPdf(z)));
  return expectation(law, (z) => cell.update(z, 0).driver);
}

/** The solution of the mean flow dλ = (−κ·λ + drift) dt from λ = 0. */
export const meanFlow = (drift: number, kappa: number, time: number): number =>
  (-drift / kappa) * Math.expm1(-kappa * time);

export interface MeshDesign {
  residuals: Density;
  kappa: number;
  /** In whole units of time. */
  horizon: number;
  meshes: { stepsPerUnit: number; gain: number }[];
}

export const MESH_PATHS = 8;

/** Sees the paths of one cell and mesh after each unit of time: their states, and their sums of squared increments. */
export type MeshObserver = (
  time: number,
  cell: number,
  mesh: number,
  states: Float64Array,
  variation: Float64Array,
) => void;

const sharedKernel = lazy(() => new Kernel());

/**
 * Runs eight paths from λ = 0 for every cell and mesh, each time that the result is called. All share their residuals:
 * in each unit of time a mesh takes as many as it needs of those drawn for the finest. Good until this is next called.
 */
export function meshPaths(cells: Cell[], design: MeshDesign): (random: Random, observe: MeshObserver) => void {
  const { residuals, kappa, horizon, meshes } = design;
  const { run } = sharedKernel();
  const count = MESH_PATHS * Math.max(...meshes.map((mesh) => mesh.stepsPerUnit));
  const [draws, drivers, all, ...curves] = sharedKernel().layOut(
    count,
    count,
    cells.length * meshes.length * 2 * MESH_PATHS,
    ...cells.map(() => CURVE_LENGTH),
  );
  const half = (index: number): Float64Array => all.subarray(index * MESH_PATHS, (index + 1) * MESH_PATHS);
  const views = range(cells.length * meshes.length).map((i) => [half(2 * i), half(2 * i + 1)]);
  cells.forEach((cell, c) => {
    curves[c].set(curveTable((z) => cell.update(z, 0).driver, `driver in z, ${cell.id}`, { flatBelow: false }));
  });
  const [drawsAt, driversAt] = [draws.byteOffset, drivers.byteOffset];

  return (random, observe) => {
    all.fill(0);
    for (let time = 1; time <= horizon; time++) {
      residuals.sample(random, draws);
      for (let c = 0; c < cells.length; c++) {
        if (Number.isNaN(run.lookUpAll(curves[c].byteOffset, drawsAt, driversAt, count))) {
          for (let i = 0; i < count; i++) drivers[i] = cells[c].update(draws[i], 0).driver;
        }
        for (let m = 0; m < meshes.length; m++) {
          const { stepsPerUnit, gain } = meshes[m];
          const view = views[c * meshes.length + m];
          run.advanceLinear(view[0].byteOffset, driversAt, stepsPerUnit, kappa / stepsPerUnit, gain);
          observe(time, c, m, view[0], view[1]);
        }
      }
    }
  };
}
