// The criterion of any recursion, with its exact gradient and Hessian, as loops over the days.
//
// With S the day's score and x′ = f(x, θ) the step, the forward loop follows the state x and its tangents D = ∂x/∂θ.
// The backward loop follows the adjoint μ, which is how all later scores depend on the next state. The gradient is then
// the sum of ∂L/∂θ, for L = S + μ·f, and the Hessian the sum of L's second derivatives along (D, I).

import { assemble, type Loop, SLOT } from "../autodiff/assemble.ts";
import { derivative } from "../autodiff/derivative.ts";
import { dependsOnlyOn, type Formula, inDependencyOrder, product, sum, variable } from "../autodiff/formula.ts";
import { tapeOf, withDerivatives } from "../autodiff/tape.ts";
import { formulasOf } from "../models/filter.ts";
import type { Recursion } from "../models/model.ts";
import { CELL_PARTS, type RuleFormulas } from "../models/rule-formulas.ts";

/** Gives each formula the next free place. */
class Places extends Map<Formula, number> {
  of = (node: Formula): number => {
    if (!this.has(node)) this.set(node, this.size);
    return this.get(node) as number;
  };
}

/** Σ a·b, with equal factors of `a` taken out. The states mostly act through their sum, so most of those are equal. */
const dot = (a: Formula[], b: Formula[]): Formula =>
  sum(...[...new Set(a)].map((factor) => product(factor, sum(...b.filter((_, k) => a[k] === factor)))));

/** No derivatives are taken in the coefficients from `varied` on, which join the constants. */
function derive(recursion: Recursion, rule: RuleFormulas, varied: number) {
  const all = formulasOf(recursion, rule);
  const constants = [...all.coefficients.slice(varied), ...all.constants];
  const formulas = { ...all, coefficients: all.coefficients.slice(0, varied), constants };
  const { coefficients, day, state, logVariance, next } = formulas;
  const weight = variable("weight of the day");
  const adjoint = state.map((_, k) => variable(`adjoint ${k}`));
  const tangents = coefficients.map((theta) => state.map((_, k) => variable(`tangent ${k} ${theta.name}`)));
  const inState = (f: Formula): Formula[] => state.map((x) => derivative(f, x));
  const along = (f: Formula, a: number): Formula => sum(derivative(f, coefficients[a]), dot(inState(f), tangents[a]));

  // A series of odd length is given one more day, of weight 0.
  const score = rule.score(day[0], logVariance);
  const lagrangian = sum(product(weight, score), dot(adjoint, next));
  const slopes = inState(lagrangian);
  const gradient = coefficients.map((theta) => derivative(lagrangian, theta));
  const slopesIn = coefficients.map((theta) => slopes.map((slope) => derivative(slope, theta)));
  const slopesAlong = coefficients.map((_, a) => slopes.map((slope) => along(slope, a)));
  const second = (a: number, b: number): Formula =>
    sum(derivative(gradient[a], coefficients[b]), dot(slopesIn[a], tangents[b]), dot(slopesAlong[b], tangents[a]));
  const jacobian = next.map(inState);
  const column = (k: number): Formula[] => jacobian.map((row) => row[k]);
  return {
    ...formulas,
    weight,
    adjoint,
    tangents,
    jacobian,
    nextTangents: coefficients.map((_, a) => next.map((f) => along(f, a))),
    scoreSlopes: inState(score),
    earlierAdjoint: inState(score).map((slope, k) => sum(product(weight, slope), dot(adjoint, column(k)))),
    dailyScores: coefficients.map((_, a) => along(score, a)),
    terms: [
      product(weight, score),
      ...gradient,
      ...coefficients.flatMap((_, a) => coefficients.slice(a).map((__, i) => second(a, a + i))),
    ],
  };
}

export function compileLoops(recursion: Recursion, rule: RuleFormulas, varied: number) {
  const f = derive(recursion, rule, varied);
  const given = [...f.coefficients, ...f.constants];
  const isFixed = dependsOnlyOn(given);
  const carried = [...f.state, ...f.tangents.flat()];
  const carriedNext = [...f.next, ...f.nextTangents.flat()];
  const totals = f.terms.map((_, i) => variable(`total ${i}`));
  const nextTotals = totals.map((total, i) => sum(total, f.terms[i]));

  // The forward loop stores the state, the tangents and whatever is expensive. The later loops recompute the rest.
  const isExpensive = (node: Formula): boolean =>
    !["plus", "minus", "times", "variable"].includes(node.operation) && !isFixed(node);
  const expensive = inDependencyOrder(
    [...f.terms, ...f.dailyScores],
    (node) => isFixed(node) || isExpensive(node),
  ).filter(isExpensive);
  const slopes = [...f.jacobian.flat(), ...f.scoreSlopes];
  // A logarithm that no later day waits for is quicker in a loop of its own, for two days at a time.
  const awaited = inDependencyOrder([...carriedNext, ...slopes, ...expensive.flatMap(({ args }) => args)]);
  const logs = expensive.filter((node) => node.operation === "log" && !awaited.includes(node));
  const written = [...new Set([...slopes, ...expensive])].filter(
    (node) => !carried.includes(node) && !logs.includes(node),
  );
  const columns = new Places();
  for (const node of [...f.day, f.weight, ...f.adjoint, ...carried, ...written, ...logs]) columns.of(node);
  const lookUp = (node: Formula): [number, number] => {
    const parts = CELL_PARTS.map((part) => columns.of(variable(`${part} at ${node.args.map(({ id }) => id)}`)));
    return [parts[0], parts[CELL_PARTS.findIndex((part) => node.name.startsWith(part))]];
  };
  const roots = [...written, ...carriedNext, ...f.earlierAdjoint, ...f.terms, ...f.dailyScores];
  const reached = inDependencyOrder(roots, isFixed);
  for (const node of reached) if (node.opaque && !isFixed(node)) lookUp(node);
  const fixed = reached.filter(isFixed);
  const registers = new Places();
  for (const node of [...fixed, ...f.adjoint, ...totals]) registers.of(node);

  const among = (places: Places, nodes: Formula[]) => new Map(nodes.map((node) => [node, places.of(node)]));
  const writes = (places: Places, targets: Formula[], values: Formula[]) =>
    targets.map((target, i): [number, Formula] => [places.of(target), values[i]]);
  const stored = [...f.day, f.weight, ...carried, ...written.filter((node) => !isFixed(node))];
  const inPairs = {
    order: "pairs",
    columns: among(columns, [...stored, ...logs, ...f.adjoint]),
    registers: among(registers, [...fixed, ...totals]),
  } as const;
  const scoreColumns = f.coefficients.map(({ name }) => variable(`score in ${name}`));
  const loops: Record<string, Loop> = {
    forward: {
      order: "forward",
      columns: among(columns, [...f.day, ...carried]),
      registers: among(registers, fixed),
      toColumns: writes(columns, written, written),
      toRegisters: [],
      toNextDay: writes(columns, carried, carriedNext),
      lookUp,
    },
    backward: {
      order: "backward",
      columns: among(columns, stored),
      registers: among(registers, [...fixed, ...f.adjoint]),
      toColumns: writes(columns, f.adjoint, f.adjoint),
      toRegisters: writes(registers, f.adjoint, f.earlierAdjoint),
    },
    logs: { ...inPairs, columns: among(columns, stored), toColumns: writes(columns, logs, logs), toRegisters: [] },
    add: { ...inPairs, toColumns: [], toRegisters: writes(registers, totals, nextTotals) },
    scores: { ...inPairs, toColumns: writes(columns, scoreColumns, f.dailyScores), toRegisters: [] },
  };
  return {
    module: assemble(loops, SLOT * columns.size),
    /** From the coefficients and the constants: the first registers, and the first state with its derivatives. */
    fixed: tapeOf(fixed, given),
    first: withDerivatives(f.first, f.coefficients, f.constants),
    columns: {
      count: columns.size,
      day: f.day.map(columns.of),
      weight: columns.of(f.weight),
      state: f.state.map(columns.of),
      tangents: f.tangents.map((row) => row.map(columns.of)),
      jacobian: f.jacobian.flat().map(columns.of),
      scores: scoreColumns.map(columns.of),
    },
    registers: {
      count: registers.size,
      adjoint: f.adjoint.map(registers.of),
      totals: totals.map(registers.of),
    },
  };
}
