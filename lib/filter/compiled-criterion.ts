// Runs the loops of loops.ts over one sample.
import { Kernel } from "../numerics/kernel.ts";
import { lazy, lruCache } from "../numerics/memoize.ts";
import type { Evaluation } from "../numerics/optimise.ts";
import type { Numbers } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";
import { CellTables } from "./cell-tables.ts";
import type { Criterion } from "./estimate.ts";
import { compileLoops } from "./loops.ts";
import type { Recursion } from "./model.ts";
import { cellConstants, type RuleFormulas } from "./rule-formulas.ts";

type Run = (row: number, count: number, cells: number) => void;

const shared = /* @__PURE__ */ lazy(() => {
  const tables = new CellTables();
  return { tables, kernel: new Kernel(tables) };
});
const programs = /* @__PURE__ */ lruCache<ReturnType<typeof compileLoops> & { run: Record<string, Run> }>(64);

function programOf(recursion: Recursion, rule: RuleFormulas) {
  return programs(`${recursion.key}, ${rule.key}`, () => {
    const loops = compileLoops(recursion, rule);
    const { memory, exp, log, cellAt } = shared().kernel.run;
    const { exports } = new WebAssembly.Instance(loops.module, { kernel: { memory, exp, log, cellAt } });
    return { ...loops, run: exports as Record<string, Run> };
  });
}

export interface CompiledCriterion extends Criterion {
  /** The state for the day after the last, under the coefficients that were last evaluated. */
  lastState(): number[];
}

function writeReturns(rows: Float64Array, y: number, weight: number, stride: number, returns: Numbers): void {
  const n = returns.length;
  for (let day = 0, row = 0; day < n; day += 2, row += stride) {
    const hasSecond = day + 1 < n;
    rows[row + y] = returns[day];
    rows[row + y + 1] = hasSecond ? returns[day + 1] : 0;
    rows[row + weight] = 1;
    rows[row + weight + 1] = hasSecond ? 1 : 0;
  }
}

function readColumn(rows: Float64Array, first: number, stride: number, n: number): Float64Array {
  const values = new Float64Array(n + (n & 1));
  for (let day = 0, at = first; day < n; day += 2, at += stride) {
    values[day] = rows[at];
    values[day + 1] = rows[at + 1];
  }
  return values.subarray(0, n);
}

/** It is good until this is next called: all share one memory. */
export function compiledCriterion(
  recursion: Recursion,
  rule: RuleFormulas,
  cell: Cell,
  returns: Numbers,
  firstVariance: number,
): CompiledCriterion {
  const { kernel, tables } = shared();
  const { run, columns, cells: at, ...program } = programOf(recursion, rule);
  const n = returns.length;
  const pairs = Math.ceil(n / 2);
  const usesTables = rule.shape.length === 0;
  const [cells, rows, ...room] = kernel.layOut(
    2 * at.count,
    { unset: 2 * pairs * columns.count },
    ...(usesTables ? CellTables.room(cell) : []),
  );
  if (usesTables) tables.serve(kernel, cell, room);
  const place = (day: number, column: number): number => 2 * ((day >> 1) * columns.count + column) + (day & 1);
  const stride = 2 * columns.count;
  writeReturns(rows, 2 * columns.y, 2 * columns.weight, stride, returns);
  const constants = [firstVariance, ...cellConstants(cell)];

  const columnOf = (column: number): Float64Array => readColumn(rows, 2 * column, stride, n);

  function evaluate(coefficients: number[]): Evaluation {
    const inputs = [...coefficients, ...constants];
    const fixed = program.fixed(inputs);
    const first = program.first(inputs);
    cells.fill(0);
    for (let i = 0; i < 2 * fixed.length; i++) cells[i] = fixed[i >> 1];
    first.forEach(({ value, gradient }, k) => {
      cells[2 * at.state[k]] = value;
      for (const [a, slope] of gradient.entries()) cells[2 * at.tangents[a][k]] = slope;
    });
    run.forward(rows.byteOffset, 2 * pairs, cells.byteOffset);
    run.backward(rows.byteOffset + 8 * place(2 * pairs - 1, 0), 2 * pairs, cells.byteOffset);
    run.add(rows.byteOffset, pairs, cells.byteOffset);

    // The first state may depend on the coefficients too. Its tangents are in the Hessian already, but not its bend.
    let next = 0;
    const mean = (ofFirst: (jet: Evaluation) => number): number => {
      const cell = 2 * at.totals[next++];
      return (
        first.reduce(
          (total, jet, k) => total + cells[2 * at.adjoint[k]] * ofFirst(jet),
          cells[cell] + cells[cell + 1],
        ) / n
      );
    };
    const value = mean(() => 0);
    const gradient = coefficients.map((_, a) => mean((jet) => jet.gradient[a]));
    const hessian: number[][] = [];
    for (const a of coefficients.keys())
      hessian.push(coefficients.map((_, b) => (b < a ? hessian[b][a] : mean((jet) => jet.hessian[a][b]))));
    return { value, gradient, hessian };
  }

  return {
    evaluate,
    jacobians: () => columns.jacobian.map(columnOf),
    dailyScores() {
      run.scores(rows.byteOffset, pairs, cells.byteOffset);
      return columns.scores.map(columnOf);
    },
    lastState: () => at.state.map((cell, k) => (n % 2 ? rows[place(n, columns.state[k])] : cells[2 * cell])),
  };
}
