// The criterion of any recursion, with its exact gradient and Hessian, as three loops over the days.
//
// With S the day's score and x′ = f(x, θ) the step, the forward loop follows the state x and its tangents D = ∂x/∂θ.
// The backward loop follows the adjoint μ, which is how all later scores depend on the next state. The gradient is then
// the sum of ∂L/∂θ, for L = S + μ·f, and the Hessian the sum of L's second derivatives along (D, I).
import { assemble, type Loop, SLOT } from "../numerics/formula/assemble.ts";
import { derivative } from "../numerics/formula/derivative.ts";
import {
  asFormula,
  type Formula,
  inDependencyOrder,
  product,
  sum,
  variable,
  variables,
} from "../numerics/formula/formula.ts";
import { jetsOf, tapeOf } from "../numerics/formula/tape.ts";
import { memoize } from "../numerics/memoize.ts";
import type { Recursion } from "./model.ts";
import { CELL_CONSTANTS, CELL_PARTS, type RuleFormulas } from "./rule-formulas.ts";

/** A recursion's formulas, in its variables. */
export function formulasOf(recursion: Recursion, rule: RuleFormulas) {
  const named = variables([...recursion.coefficients, ...rule.shape]);
  const y = variable("y");
  const first = recursion.first(named, variable("firstVariance")).map(asFormula);
  const state = first.map((_, k) => variable(`state ${k}`));
  return {
    coefficients: Object.values(named),
    constants: ["firstVariance", ...CELL_CONSTANTS].map(variable),
    y,
    first,
    state,
    logVariance: recursion.logVariance(state, named),
    next: recursion.next(state, y, named, rule),
  };
}

/** Gives each formula the next free place. */
class Places extends Map<Formula, number> {
  of = (node: Formula): number => {
    if (!this.has(node)) this.set(node, this.size);
    return this.get(node) as number;
  };
}

const dot = (a: Formula[], b: Formula[]): Formula => sum(...a.map((each, k) => product(each, b[k])));

function derive(recursion: Recursion, rule: RuleFormulas) {
  const formulas = formulasOf(recursion, rule);
  const { coefficients, y, state, logVariance, next } = formulas;
  const weight = variable("weight");
  const adjoint = state.map((_, k) => variable(`adjoint ${k}`));
  const tangents = coefficients.map((theta) => state.map((_, k) => variable(`tangent ${k} ${theta.name}`)));
  const inState = (f: Formula): Formula[] => state.map((x) => derivative(f, x));
  const along = (f: Formula, a: number): Formula => sum(derivative(f, coefficients[a]), dot(inState(f), tangents[a]));

  // A series of odd length is given one more day, of weight 0.
  const score = rule.score(y, logVariance);
  const lagrangian = sum(product(weight, score), dot(adjoint, next));
  const slopes = inState(lagrangian);
  const gradient = coefficients.map((theta) => derivative(lagrangian, theta));
  const second = (a: number, b: number): Formula =>
    sum(
      derivative(gradient[a], coefficients[b]),
      dot(
        slopes.map((slope) => derivative(slope, coefficients[a])),
        tangents[b],
      ),
      dot(
        slopes.map((slope) => along(slope, b)),
        tangents[a],
      ),
    );
  const jacobian = next.map(inState);
  return {
    ...formulas,
    weight,
    adjoint,
    tangents,
    jacobian,
    nextTangents: coefficients.map((_, a) => next.map((f) => along(f, a))),
    scoreSlopes: inState(score),
    earlierAdjoint: inState(score).map((slope, k) =>
      sum(
        product(weight, slope),
        dot(
          adjoint,
          jacobian.map((row) => row[k]),
        ),
      ),
    ),
    dailyScores: coefficients.map((_, a) => along(score, a)),
    terms: [
      product(weight, score),
      ...gradient,
      ...coefficients.flatMap((_, a) => coefficients.slice(a).map((__, i) => second(a, a + i))),
    ],
  };
}

export function compileLoops(recursion: Recursion, rule: RuleFormulas) {
  const f = derive(recursion, rule);
  const given = [...f.coefficients, ...f.constants];
  const isFixed: (node: Formula) => boolean = memoize((node) =>
    node.operation === "variable" ? given.includes(node) : node.args.every(isFixed),
  );
  const carried = [...f.state, ...f.tangents.flat()];
  const carriedNext = [...f.next, ...f.nextTangents.flat()];
  const totals = f.terms.map((_, i) => variable(`total ${i}`));

  // The later loops read what is dear, or follows from the recursion. They work the rest out again, two days at a time.
  const isDear = (node: Formula): boolean =>
    !["plus", "minus", "times", "variable"].includes(node.operation) && !isFixed(node);
  const dear = inDependencyOrder([...f.terms, ...f.dailyScores], (node) => isFixed(node) || isDear(node)).filter(
    isDear,
  );
  const written = [...new Set([...carried, f.logVariance, ...f.jacobian.flat(), ...f.scoreSlopes, ...dear])];
  const columns = new Places();
  for (const node of [f.y, f.weight, ...f.adjoint, ...written]) columns.of(node);
  const lookUp = (node: Formula): [number, number] => {
    const parts = CELL_PARTS.map((part) => columns.of(variable(`${part} at ${node.args.map(({ id }) => id)}`)));
    return [parts[0], parts[CELL_PARTS.findIndex((part) => node.name.startsWith(part))]];
  };
  const roots = [...written, ...carriedNext, ...f.earlierAdjoint, ...f.terms, ...f.dailyScores];
  const reached = inDependencyOrder(roots, isFixed);
  for (const node of reached) if (node.opaque && !isFixed(node)) lookUp(node);
  const fixed = reached.filter(isFixed);
  const cells = new Places();
  for (const node of [...fixed, ...carried, ...f.adjoint, ...totals]) cells.of(node);

  const among = (places: Places, nodes: Formula[]) => new Map(nodes.map((node) => [node, places.of(node)]));
  const writes = (places: Places, targets: Formula[], values: Formula[]) =>
    targets.map((target, i): [number, Formula] => [places.of(target), values[i]]);
  const stored = [f.y, f.weight, ...written.filter((node) => !isFixed(node))];
  const inPairs = {
    order: "pairs",
    columns: among(columns, [...stored, ...f.adjoint]),
    cells: among(cells, [...fixed, ...totals]),
  } as const;
  const scoreColumns = f.coefficients.map(({ name }) => variable(`score in ${name}`));
  const loops: Record<string, Loop> = {
    forward: {
      order: "forward",
      columns: among(columns, [f.y]),
      cells: among(cells, [...fixed, ...carried]),
      toColumns: writes(columns, written, written),
      toCells: writes(cells, carried, carriedNext),
      lookUp,
    },
    backward: {
      order: "backward",
      columns: among(columns, stored),
      cells: among(cells, [...fixed, ...f.adjoint]),
      toColumns: writes(columns, f.adjoint, f.adjoint),
      toCells: writes(cells, f.adjoint, f.earlierAdjoint),
    },
    add: {
      ...inPairs,
      toColumns: [],
      toCells: writes(
        cells,
        totals,
        totals.map((total, i) => sum(total, f.terms[i])),
      ),
    },
    scores: { ...inPairs, toColumns: writes(columns, scoreColumns, f.dailyScores), toCells: [] },
  };
  return {
    module: assemble(loops, SLOT * columns.size),
    /** From the coefficients and the constants: the first cells, and the first state with its derivatives. */
    fixed: tapeOf(fixed, given),
    first: jetsOf(f.first, f.coefficients, f.constants),
    columns: {
      count: columns.size,
      y: columns.of(f.y),
      weight: columns.of(f.weight),
      state: f.state.map(columns.of),
      jacobian: f.jacobian.flat().map(columns.of),
      scores: scoreColumns.map(columns.of),
    },
    cells: {
      count: cells.size,
      state: f.state.map(cells.of),
      tangents: f.tangents.map((row) => row.map(cells.of)),
      adjoint: f.adjoint.map(cells.of),
      totals: totals.map(cells.of),
    },
  };
}
