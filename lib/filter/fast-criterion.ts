// `criterion` in the kernel, over tables of the cell's own formulas. lib/kernel/criterion.ts describes their layouts.
import { Kernel, lazy } from "../numerics/kernel.ts";
import type { Evaluation } from "../numerics/optimise.ts";
import type { Numbers } from "../numerics/statistics.ts";
import { interpolation, recent } from "../numerics/tables.ts";
import type { Cell } from "../scoring/cell.ts";
import { averaged, criterion, startDerivatives } from "./criterion.ts";
import type { Coefficients } from "./recursion.ts";

const PIECES = 480;
const TILE = 100;
const TILE_COLUMNS = 128;
const TILES = 64 * TILE_COLUMNS;
const WORKSPACE = 20;

const residualTables = recent<Float64Array>(32);
const surfaces = recent<Map<number, Float64Array>>(8);

let onMissingTile: (row: number, column: number) => number;
const sharedKernel = lazy(() => new Kernel((row, column) => onMissingTile(row, column)));

/** The driver, score, slope and bend as functions of log z². */
function residualTable(cell: Cell): Float64Array {
  const { nodes, solve } = interpolation(8);
  const table = new Float64Array(PIECES * 32);
  const values = [0, 1, 2, 3].map(() => new Float64Array(8));
  for (let piece = 0; piece < PIECES; piece++) {
    for (let k = 0; k < 8; k++) {
      const z = Math.exp(((piece + nodes[k]) / 8 - 36) / 2);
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

type Pass = (omega: number, phi: number, alpha: number) => number;

function residualPass(returns: Numbers, cell: Cell): [Float64Array, Pass] {
  const kernel = sharedKernel();
  const [work, data, table] = kernel.layOut(WORKSPACE, returns.length, PIECES * 32);
  for (let t = 0; t < data.length; t++) data[t] = Math.log(returns[t] * returns[t]);
  table.set(residualTables(cell.id, () => residualTable(cell)));
  const [series, rule] = [
    [work.byteOffset, data.byteOffset, data.length],
    [table.byteOffset, cell.degree, cell.logTerm],
  ];
  return [work, (...theta) => kernel.run.residualCriterion(...series, ...theta, ...rule)];
}

function surfacePass(returns: Numbers, id: string, rule: NonNullable<Cell["kernel"]>): [Float64Array, Pass] {
  const kernel = sharedKernel();
  const [work, data, slots, tiles] = kernel.layOut(WORKSPACE, returns.length, TILES / 2, { unset: TILES * TILE });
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
  const series = [work.byteOffset, data.byteOffset, data.length];
  return [work, (...theta) => kernel.run.surfaceCriterion(...series, ...theta, slots.byteOffset, Math.log(scale))];
}

/** The criterion as a function of the coefficients. It is good until this is next called: all share one memory. */
export function fastCriterion(returns: Numbers, cell: Cell): (coefficients: Coefficients) => Evaluation {
  const [work, pass] = cell.kernel ? surfacePass(returns, cell.id, cell.kernel) : residualPass(returns, cell);
  return (coefficients) => {
    work.fill(0);
    [work[10], work[11], work[15], work[18]] = startDerivatives(coefficients);
    if (!pass(coefficients.omega, coefficients.phi, coefficients.alpha)) return criterion(returns, cell, coefficients);
    const [total, g1, g2, g3, h11, h12, h13, h23, h22, h33] = work;
    return averaged([total, g1, g2, g3, h11, h12, h13, h22, h23, h33], returns.length);
  };
}
