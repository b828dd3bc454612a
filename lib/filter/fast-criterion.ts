// `criterion` in the kernel, over tables of the cell's own formulas. lib/kernel/criterion.ts describes their layouts.

import { Kernel } from "../numerics/kernel.ts";
import { lazy, lruCache } from "../numerics/memoize.ts";
import type { Evaluation } from "../numerics/optimise.ts";
import { type Numbers, square } from "../numerics/statistics.ts";
import { interpolation } from "../numerics/tables.ts";
import type { Cell } from "../scoring/cell.ts";
import { isShipped } from "../scoring/cells.ts";
import type { Density } from "../scoring/density.ts";
import { logScore } from "../scoring/rules/log.ts";
import { averaged, criterion, type Daily, startDerivatives } from "./criterion.ts";
import { type Garch, garchCriterion } from "./garch-criterion.ts";
import type { Coefficients } from "./recursion.ts";

const PIECES = 240;
const TILE = 100;
const TILE_COLUMNS = 128;
const TILES = 64 * TILE_COLUMNS;
const WORKSPACE = 20;

const residualTables = lruCache<Float64Array>(32);
const surfaces = lruCache<Map<number, Float64Array>>(8);

let onMissingTile: (row: number, column: number) => number;
const sharedKernel = lazy(() => new Kernel((row, column) => onMissingTile(row, column)));

/** The driver, score, slope and bend as functions of log z². */
function residualTable(cell: Cell): Float64Array {
  const { nodes, solve } = interpolation(8);
  const table = new Float64Array(PIECES * 32);
  const values = [0, 1, 2, 3].map(() => new Float64Array(8));
  for (let piece = 0; piece < PIECES; piece++) {
    for (let k = 0; k < 8; k++) {
      const z = Math.exp(((piece + nodes[k]) / 4 - 36) / 2);
      const { driver, slope, bend } = cell.update(z, 0);
      values[0][k] = driver;
      values[1][k] = cell.score(z, 0);
      values[2][k] = slope;
      values[3][k] = bend;
    }
    for (let f = 0; f < 4; f++) solve(values[f], table, 32 * piece + f, 4);
  }
  return table;
}

const tileInterpolation = lazy(() => interpolation(10));

/** One tile of the score of a cell with unit bandwidth. */
function surfaceTile(cell: Cell, row: number, column: number): Float64Array {
  const { nodes, solve } = tileInterpolation();
  const tile = new Float64Array(TILE);
  // Row 0 reaches to a negative y², where the score has no real argument, so its nodes are moved to the right half.
  const across = row === 0 ? interpolation(10, 0) : tileInterpolation();
  const observations = across.nodes.map((s) => Math.sqrt(Math.expm1((row + s) / 2)));
  nodes.forEach((t, k) => {
    const scores = observations.map((y) => cell.score(y, (column + t) / 2 - 32));
    across.solve(scores, tile, k, 10);
  });
  for (let power = 0; power < 10; power++) solve(tile.subarray(10 * power), tile, 10 * power, 1);
  return tile;
}

interface Pass {
  work: Float64Array;
  /** Four numbers for each day, which a pass fills if it is given their address. */
  days: Float64Array;
  run(daily: number, omega: number, phi: number, alpha: number): number;
}

function fillResidualData(returns: Numbers, cell: Cell, logSquares: Float64Array, table: Float64Array): void {
  for (let t = 0; t < logSquares.length; t++) logSquares[t] = Math.log(returns[t] * returns[t]);
  table.set(isShipped(cell) ? residualTables(cell.id, () => residualTable(cell)) : residualTable(cell));
}

function residualPass(returns: Numbers, cell: Cell): Pass {
  const kernel = sharedKernel();
  const [work, days, data, table] = kernel.layOut(
    WORKSPACE,
    { unset: 4 * returns.length },
    returns.length,
    PIECES * 32,
  );
  fillResidualData(returns, cell, data, table);
  const [series, rule] = [
    [data.byteOffset, data.length],
    [table.byteOffset, cell.degree, cell.logTerm],
  ];
  return {
    work,
    days,
    run: (daily, ...theta) => kernel.run.residualCriterion(work.byteOffset, daily, ...series, ...theta, ...rule),
  };
}

function surfacePass(returns: Numbers, id: string, rule: NonNullable<Cell["kernel"]>): Pass {
  const kernel = sharedKernel();
  const [work, days, data, slots, tiles] = kernel.layOut(
    WORKSPACE,
    { unset: 4 * returns.length },
    returns.length,
    TILES / 2,
    { unset: TILES * TILE },
  );
  const scale = rule.bandwidth * rule.bandwidth;
  for (let t = 0; t < data.length; t++) data[t] = Math.log1p((returns[t] * returns[t]) / scale);
  const directory = new Uint32Array(slots.buffer, slots.byteOffset, TILES);
  const built = surfaces(id, () => new Map());
  const unitCell = rule.atUnitBandwidth();
  let placed = 0;
  onMissingTile = (row, column) => {
    const index = row * TILE_COLUMNS + column;
    const tile = built.get(index) ?? surfaceTile(unitCell, row, column);
    built.set(index, tile);
    tiles.set(tile, placed * TILE);
    directory[index] = tiles.byteOffset + 8 * TILE * placed++;
    return directory[index];
  };
  const series = [data.byteOffset, data.length];
  return {
    work,
    days,
    run: (daily, ...theta) =>
      kernel.run.surfaceCriterion(work.byteOffset, daily, ...series, ...theta, slots.byteOffset, Math.log(scale)),
  };
}

function everyFourth(values: Float64Array, first: number, out: Float64Array): void {
  for (let t = 0; t < out.length; t++) out[t] = values[4 * t + first];
}

/** The criterion as a function of the coefficients. It is good until this is next called: all share one memory. */
export function fastCriterion(returns: Numbers, cell: Cell): (coefficients: Coefficients, daily?: Daily) => Evaluation {
  if (cell.kernel && !isShipped(cell)) return (coefficients, daily) => criterion(returns, cell, coefficients, daily);
  const { work, days, run } = cell.kernel ? surfacePass(returns, cell.id, cell.kernel) : residualPass(returns, cell);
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

/** `garchCriterion` in the kernel, good for as long as `fastCriterion` is. */
export function fastGarchCriterion(returns: Numbers, density: Density): (model: Garch) => Evaluation {
  const { run } = sharedKernel();
  const [work, data, squares, table] = sharedKernel().layOut(WORKSPACE, returns.length, returns.length, PIECES * 32);
  fillResidualData(returns, logScore(density), data, table);
  squares.set(Float64Array.from(returns).map(square));
  const series = [work.byteOffset, data.byteOffset, squares.byteOffset, data.length];
  return (model) => {
    work.fill(0);
    if (!run.garchCriterion(...series, model.omega, model.b, model.a, table.byteOffset, model.firstVariance)) {
      return garchCriterion(returns, density, model);
    }
    // The kernel's order is ω, b, a.
    const [total, g1, g3, g2, h11, h13, h12, h23, h33, h22] = work;
    return averaged([total, g1, g2, g3, h11, h12, h13, h22, h23, h33], returns.length);
  };
}
