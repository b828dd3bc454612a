// The mean score of any model on one sample, by the compiled loops of derivative-loops.ts.

import type { Days, Recursion } from "../models/model.ts";
import { cellConstants, type RuleFormulas } from "../models/rule-formulas.ts";
import { lazy, lruCache } from "../numerics/memoize.ts";
import type { Evaluation } from "../numerics/optimise.ts";
import { range } from "../numerics/range.ts";
import type { Cell } from "../scoring/cell.ts";
import { CellTables } from "./cell-tables.ts";
import { compileLoops } from "./derivative-loops.ts";

type Run = (row: number, count: number, registers: number) => void;

const shared = /* @__PURE__ */ lazy(CellTables.withKernel);
const programs = /* @__PURE__ */ lruCache<ReturnType<typeof compileLoops> & { run: Record<string, Run> }>(64);

function programOf(recursion: Recursion, rule: RuleFormulas, varied: number) {
  return programs(`${recursion.key}, ${rule.key}, ${varied}`, () => {
    const loops = compileLoops(recursion, rule, varied);
    const { exports } = new WebAssembly.Instance(loops.module, { kernel: { ...shared().kernel.run } });
    return { ...loops, run: exports as Record<string, Run> };
  });
}

/** A mean score as a function of a model's coefficients. The other methods speak of the last evaluation. */
export interface Criterion {
  evaluate(coefficients: number[]): Evaluation;
  /** The entries of ∂x′/∂x, row by row, on each day. */
  jacobians(): Float64Array[];
  /** Each day's gradient. */
  dailyScores(): Float64Array[];
  /** The state for the day after the last. */
  lastState?(): number[];
}

/** Two days share a row. After an odd number of them comes a 0. */
function writeColumn(rows: Float64Array, first: number, stride: number, values: Float64Array): void {
  for (let day = 0, at = first; day < values.length; day += 2, at += stride) {
    rows[at] = values[day];
    rows[at + 1] = day + 1 < values.length ? values[day + 1] : 0;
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

/**
 * Builds the criterion, with derivatives in the first `varied` coefficients.
 * It uses shared WebAssembly memory, so the next call invalidates it.
 */
export function compiledCriterion(
  recursion: Recursion,
  rule: RuleFormulas,
  cell: Cell,
  days: Days,
  firstVariance: number,
  varied = recursion.coefficients.length + rule.shape.length,
): Criterion {
  const { kernel, tables } = shared();
  const { run, columns, registers: at, ...program } = programOf(recursion, rule, varied);
  const n = days.y.length;
  const pairs = Math.ceil(n / 2);
  const usesTables = rule.shape.length === 0;
  const [registers, rows, ...room] = kernel.layOut(
    2 * at.count,
    { unset: 2 * (pairs + 1) * columns.count },
    ...(usesTables ? CellTables.room(cell) : []),
  );
  if (usesTables) tables.serve(kernel, cell, room);
  const place = (day: number, column: number): number => 2 * ((day >> 1) * columns.count + column) + (day & 1);
  const stride = 2 * columns.count;
  for (const [k, name] of ["y", ...(recursion.inputs ?? [])].entries())
    writeColumn(rows, 2 * columns.day[k], stride, days[name]);
  writeColumn(rows, 2 * columns.weight, stride, new Float64Array(n).fill(1));
  const indices = range(varied);
  const constants = [firstVariance, ...cellConstants(cell)];

  const columnOf = (column: number): Float64Array => readColumn(rows, 2 * column, stride, n);

  function evaluate(coefficients: number[]): Evaluation {
    const inputs = [...coefficients, ...constants];
    const fixed = program.fixed(inputs);
    const first = program.first(inputs);
    registers.fill(0);
    for (let i = 0; i < 2 * fixed.length; i++) registers[i] = fixed[i >> 1];
    first.forEach(({ value, gradient }, k) => {
      rows[place(0, columns.state[k])] = value;
      for (const [a, slope] of gradient.entries()) rows[place(0, columns.tangents[a][k])] = slope;
    });
    run.forward(rows.byteOffset, 2 * pairs, registers.byteOffset);
    run.backward(rows.byteOffset + 8 * place(2 * pairs - 1, 0), 2 * pairs, registers.byteOffset);
    run.logs(rows.byteOffset, pairs, registers.byteOffset);
    run.add(rows.byteOffset, pairs, registers.byteOffset);

    // The first state may depend on the coefficients too. Its tangents are in the Hessian already, but not its second derivatives.
    let next = 0;
    const mean = (ofFirst: (derivatives: Evaluation) => number): number => {
      const register = 2 * at.totals[next++];
      let throughFirst = 0;
      for (let k = 0; k < first.length; k++) throughFirst += registers[2 * at.adjoint[k]] * ofFirst(first[k]);
      return (registers[register] + registers[register + 1] + throughFirst) / n;
    };
    const value = mean(() => 0);
    const gradient = indices.map((a) => mean((derivatives) => derivatives.gradient[a]));
    const hessian: number[][] = [];
    for (const a of indices)
      hessian.push(indices.map((b) => (b < a ? hessian[b][a] : mean((derivatives) => derivatives.hessian[a][b]))));
    return { value, gradient, hessian };
  }

  return {
    evaluate,
    jacobians: () => columns.jacobian.map(columnOf),
    dailyScores() {
      run.scores(rows.byteOffset, pairs, registers.byteOffset);
      return columns.scores.map(columnOf);
    },
    lastState: () => columns.state.map((column) => rows[place(n, column)]),
  };
}
