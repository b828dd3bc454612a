// The fast path for the paper's three parameters: `criterion`, written out by hand in the kernel.
import { Kernel } from "../numerics/kernel.ts";
import { lazy } from "../numerics/memoize.ts";
import type { Evaluation } from "../numerics/optimise.ts";
import type { Numbers } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";
import { gaussian } from "../scoring/densities/gaussian.ts";
import { isShipped } from "../scoring/shipped.ts";
import { CellTables, RESIDUAL_TABLE, residualTable } from "./cell-tables.ts";
import { averaged, criterion, type Daily, startDerivatives } from "./criterion.ts";
import { type Coefficients, filterPath } from "./recursion.ts";

const WORKSPACE = 20;
/** A slot keeps one day's collapsed tile. More of them would not stay in a processor's cache. */
const [SLOT, MOST_SLOTS] = [12, 8192];

const shared = /* @__PURE__ */ lazy(() => {
  const tables = new CellTables();
  return { tables, kernel: new Kernel(tables) };
});

interface Pass {
  work: Float64Array;
  /** Four numbers for each day, which a pass fills if it is given their address. */
  days: Float64Array;
  run(daily: number, omega: number, phi: number, alpha: number): number;
}

function residualPass(returns: Numbers, cell: Cell): Pass {
  const { kernel } = shared();
  const n = returns.length;
  const [work, days, data, table] = kernel.layOut(WORKSPACE, { unset: 4 * n }, n, RESIDUAL_TABLE);
  for (let t = 0; t < n; t++) data[t] = Math.log(returns[t] * returns[t]);
  table.set(residualTable(cell));
  const run: Pass["run"] = (daily, ...theta) =>
    kernel.run.residualCriterion(
      work.byteOffset,
      daily,
      data.byteOffset,
      n,
      ...theta,
      table.byteOffset,
      cell.degree,
      cell.logTerm,
    );
  return { work, days, run };
}

function surfacePass(returns: Numbers, cell: Cell, bandwidth: number): Pass {
  const { kernel, tables } = shared();
  const n = returns.length;
  const slots = Math.min(n, MOST_SLOTS);
  const [work, days, data, kept, ...room] = kernel.layOut(
    WORKSPACE,
    { unset: 4 * n },
    n,
    { unset: SLOT * slots },
    ...CellTables.room(cell),
  );
  kept.fill(Number.NaN);
  const scale = bandwidth * bandwidth;
  for (let t = 0; t < n; t++) data[t] = Math.log1p((returns[t] * returns[t]) / scale);
  tables.serve(kernel, cell, room);
  const run: Pass["run"] = (daily, ...theta) =>
    kernel.run.surfaceCriterion(
      work.byteOffset,
      daily,
      data.byteOffset,
      n,
      ...theta,
      room[0].byteOffset,
      Math.log(scale),
      kept.byteOffset,
      slots,
    );
  return { work, days, run };
}

function everyFourth(values: Float64Array, first: number, out: Float64Array): void {
  for (let t = 0; t < out.length; t++) out[t] = values[4 * t + first];
}

/** The criterion as a function of the coefficients. It is good until this is next called: all share one memory. */
export function fastCriterion(returns: Numbers, cell: Cell): (coefficients: Coefficients, daily?: Daily) => Evaluation {
  const isUneven = cell.density.knot !== undefined;
  if (isUneven || (cell.lengthScale && !isShipped(cell)))
    return (coefficients, daily) => criterion(returns, cell, coefficients, daily);
  const { work, days, run } = cell.lengthScale
    ? surfacePass(returns, cell, cell.lengthScale.bandwidth)
    : residualPass(returns, cell);
  return (coefficients, daily) => {
    work.fill(0);
    [work[10], work[11], work[15], work[18]] = startDerivatives(coefficients);
    const { omega, phi, alpha } = coefficients;
    if (!run(daily ? days.byteOffset : 0, omega, phi, alpha)) return criterion(returns, cell, coefficients, daily);
    if (daily) for (const [k, column] of [daily.multipliers, ...daily.scores].entries()) everyFourth(days, k, column);
    const [total, g1, g2, g3, h11, h12, h13, h23, h22, h33] = work;
    return averaged([total, g1, g2, g3, h11, h12, h13, h22, h23, h33], returns.length);
  };
}

/** `filterPath` from the kernel's tables. It pays for Student MMD, whose every update is a quadrature. */
export function fastFilterPath(returns: Numbers, cell: Cell, coefficients: Coefficients): Float64Array {
  if (!cell.lengthScale || cell.density === gaussian) return filterPath(returns, cell, coefficients);
  const { kernel, tables } = shared();
  const [out, ...room] = kernel.layOut(8, ...CellTables.room(cell));
  tables.serve(kernel, cell, room);
  const address = out.byteOffset;
  const update: Cell["update"] = (y, lambda) => {
    kernel.run.cellAt(y, lambda, address);
    return { driver: out[0], slope: out[2], bend: out[4] };
  };
  return filterPath(returns, { ...cell, update }, coefficients);
}
