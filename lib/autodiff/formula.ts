// Formulas as data. A model writes its recursion once in these terms, and its derivatives and its fast code follow.
// Equal formulas are one object, so whatever is shared is computed once.

import { memoize } from "../numerics/memoize.ts";

export type Operation =
  "constant" | "variable" | "plus" | "minus" | "times" | "inverse" | "exp" | "log" | "sqrt" | "sign" | "opaque";

/** A function that is not made of the operations above. */
export interface Opaque {
  /** Tells it from every other. */
  name: string;
  /** `context` is whatever the caller of the tape gave it. */
  evaluate(a: number, b: number, context: unknown): number;
  partial(args: Formula[], index: number): Formula;
}

export interface Formula {
  id: number;
  operation: Operation;
  args: Formula[];
  value: number;
  name: string;
  opaque?: Opaque;
}

export type Term = Formula | number;

const known = /* @__PURE__ */ new Map<string, Formula>();

function formula(operation: Operation, args: Formula[], name = "", value = 0, opaque?: Opaque): Formula {
  const key = `${operation} ${name} ${args[0]?.id} ${args[1]?.id}`;
  const found = known.get(key) ?? { id: known.size, operation, args, value, name, opaque };
  known.set(key, found);
  return found;
}

export const asFormula = (term: Term): Formula =>
  typeof term === "number" ? formula("constant", [], String(term), term) : term;

export const variable = (name: string): Formula => formula("variable", [], name);

export const variables = <Name extends string>(names: readonly Name[], prefix = ""): Record<Name, Formula> =>
  Object.fromEntries(names.map((name) => [name, variable(prefix + name)])) as Record<Name, Formula>;

const isConstant = (a: Formula): boolean => a.operation === "constant";
export const equals = (a: Formula, value: number): boolean => isConstant(a) && a.value === value;
const inOrder = (a: Formula, b: Formula): Formula[] => (a.id < b.id ? [a, b] : [b, a]);

function add(a: Formula, b: Formula): Formula {
  if (isConstant(a) && isConstant(b)) return asFormula(a.value + b.value);
  if (equals(a, 0)) return b;
  return equals(b, 0) ? a : formula("plus", inOrder(a, b));
}

function multiply(a: Formula, b: Formula): Formula {
  if (isConstant(a) && isConstant(b)) return asFormula(a.value * b.value);
  if (equals(a, 0) || equals(b, 1)) return a;
  return equals(b, 0) || equals(a, 1) ? b : formula("times", inOrder(a, b));
}

export const sum = (...terms: Term[]): Formula => terms.map(asFormula).reduce(add, asFormula(0));

export const product = (...terms: Term[]): Formula => terms.map(asFormula).reduce(multiply);

export function minus(first: Term, second: Term): Formula {
  const [a, b] = [asFormula(first), asFormula(second)];
  return isConstant(b) ? add(a, asFormula(-b.value)) : formula("minus", [a, b]);
}

function unary(operation: Operation, f: (x: number) => number, term: Term): Formula {
  const a = asFormula(term);
  return isConstant(a) ? asFormula(f(a.value)) : formula(operation, [a]);
}

export const inverse = (term: Term): Formula => unary("inverse", (x) => 1 / x, term);
export const exp = (term: Term): Formula => unary("exp", Math.exp, term);
export const log = (term: Term): Formula => unary("log", Math.log, term);
export const sqrt = (term: Term): Formula => unary("sqrt", Math.sqrt, term);
export const sign = (term: Term): Formula => unary("sign", Math.sign, term);

/** Of one or two arguments. */
export const apply = (opaque: Opaque, ...args: Term[]): Formula =>
  formula("opaque", args.map(asFormula), opaque.name, 0, opaque);

/** A function of one argument, from itself and its first derivatives. */
export const elementary = (name: string, [f, ...derivatives]: ((x: number) => number)[]): Opaque => ({
  name,
  evaluate: f,
  partial: ([x]) => apply(elementary(`${name}′`, derivatives), x),
});

/** Every formula that these are made of, each after its arguments. It does not look inside those for which `stop` holds. */
export function inDependencyOrder(roots: Formula[], stop = (_: Formula): boolean => false): Formula[] {
  const seen = new Set<Formula>();
  const visit = (node: Formula): void => {
    if (seen.has(node)) return;
    if (!stop(node)) node.args.forEach(visit);
    seen.add(node);
  };
  roots.forEach(visit);
  return [...seen];
}

/** Tells whether a formula has no variables but these, and so is the same on every day if they are. */
export function dependsOnlyOn(given: Formula[]): (node: Formula) => boolean {
  const holds: (node: Formula) => boolean = memoize((node) =>
    node.operation === "variable" ? given.includes(node) : node.args.every(holds),
  );
  return holds;
}
