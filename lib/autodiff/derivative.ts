import { memoize } from "../numerics/memoize.ts";
import { apply, asFormula, equals, type Formula, inverse, minus, type Opaque, product, sum } from "./formula.ts";

function byChainRule(f: Formula, by: Formula): Formula {
  const slopes = f.args.map((arg) => derivative(arg, by));
  if (slopes.every((slope) => equals(slope, 0))) return asFormula(0);
  const [a, b] = f.args;
  const [da, db] = slopes;
  switch (f.operation) {
    case "plus":
      return sum(da, db);
    case "minus":
      return minus(da, db);
    case "times":
      return a === b ? product(a, product(2, da)) : sum(product(da, b), product(a, db));
    case "inverse":
      return product(minus(0, product(f, f)), da);
    case "exp":
      return product(f, da);
    case "log":
      return product(inverse(a), da);
    case "sqrt":
      return product(product(0.5, inverse(f)), da);
    case "opaque":
      return sum(
        ...slopes.map((slope, i) => (equals(slope, 0) ? 0 : product((f.opaque as Opaque).partial(f.args, i), slope))),
      );
    default:
      return asFormula(0);
  }
}

/** For any f, the formulas that lie on every way up to it from those that `isSource`, the lowest first. */
function bottlenecksFrom(isSource: (f: Formula) => boolean): (f: Formula) => Formula[] {
  const of: (f: Formula) => Formula[] = memoize((f) => {
    if (isSource(f)) return [f];
    const ways = f.operation === "sign" ? [] : f.args.map(of).filter((way) => way.length > 0);
    return ways.length === 0 ? [] : [...ways[0].filter((node) => ways.every((way) => way.includes(node))), f];
  });
  return of;
}

const ofAllVariables = /* @__PURE__ */ bottlenecksFrom(({ operation }) => operation === "variable");

/** Where f reads `by` only through g, ∂f/∂by is taken as ∂f/∂g·∂g/∂by, since other derivatives then share ∂f/∂g. */
const derivativesBy = /* @__PURE__ */ memoize((by: Formula) => {
  const bottlenecks = bottlenecksFrom((f) => f === by);
  return memoize((f: Formula): Formula => {
    if (f === by) return asFormula(1);
    const inner = bottlenecks(f).slice(1, -1);
    const soleArgument = ofAllVariables(f)[0];
    const g = inner.includes(soleArgument) ? soleArgument : inner.at(-1);
    return g && !f.args.includes(g) ? product(derivative(f, g), derivative(g, by)) : byChainRule(f, by);
  });
});

/** ∂f/∂by, exactly. `by` may be a variable, or any formula that f is made of. */
export const derivative = (f: Formula, by: Formula): Formula => derivativesBy(by)(f);

/** The weights at steps −2 to 2 of central differences of order 0, 1 and 2, with errors of the order of h⁴. */
const STENCILS = [
  [0, 0, 12, 0, 0],
  [1, -8, 0, 8, -1],
  [-1, 16, -30, 16, -1],
].map((weights) => weights.flatMap((weight, i) => (weight === 0 ? [] : [{ step: i - 2, weight: weight / 12 }])));
const RELATIVE_STEP = 2e-3;

/** The value of f at steps (i, j) from (a, b). All the derivatives at one point share these, so each is computed once. */
function gridOf(f: (a: number, b: number) => number) {
  const values = new Float64Array(25);
  let [lastA, lastB] = [Number.NaN, Number.NaN];
  return (a: number, b: number, i: number, j: number): number => {
    if (a !== lastA || b !== lastB) values.fill(Number.NaN);
    lastA = a;
    lastB = b;
    const place = 5 * (i + 2) + (j + 2);
    if (Number.isNaN(values[place])) values[place] = f(a * (1 + i * RELATIVE_STEP), b * (1 + j * RELATIVE_STEP));
    return values[place];
  };
}

/** A smooth function of two positive numbers, whose derivatives are taken by differences, to about 1e-11. */
export function differenced(name: string, f: (a: number, b: number) => number): Opaque {
  const valueAt = gridOf(f);
  const ofOrders = (orders: number[]): Opaque => ({
    name: `${name} ${orders}`,
    evaluate(a, b) {
      let total = 0;
      for (const across of STENCILS[orders[0]]) {
        for (const down of STENCILS[orders[1]])
          total += across.weight * down.weight * valueAt(a, b, across.step, down.step);
      }
      return total / ((a * RELATIVE_STEP) ** orders[0] * (b * RELATIVE_STEP) ** orders[1]);
    },
    partial: (args, index) => apply(ofOrders(orders.with(index, orders[index] + 1)), ...args),
  });
  return ofOrders([0, 0]);
}
