// Evaluates formulas in plain TypeScript, one operation at a time.
import type { Evaluation } from "../optimise.ts";
import { derivative } from "./derivative.ts";
import { type Formula, inDependencyOrder, type Opaque } from "./formula.ts";

/** From the values of the inputs to those of the outputs. The array that it returns is reused by the next call. */
export type Tape = (inputs: ArrayLike<number>, context?: unknown) => Float64Array;

function instruction(node: Formula, [a, b]: number[], v: Float64Array): (context: unknown) => number {
  const args = node.args.map(() => 0);
  switch (node.operation) {
    case "plus":
      return () => v[a] + v[b];
    case "minus":
      return () => v[a] - v[b];
    case "times":
      return () => v[a] * v[b];
    case "inverse":
      return () => 1 / v[a];
    case "exp":
      return () => Math.exp(v[a]);
    case "log":
      return () => Math.log(v[a]);
    case "sign":
      return () => Math.sign(v[a]);
    case "opaque":
      return (context) => {
        args[0] = v[a];
        if (args.length > 1) args[1] = v[b];
        return (node.opaque as Opaque).evaluate(args, context);
      };
    default:
      throw new Error(`The formula has a variable "${node.name}" that is given no value.`);
  }
}

export function tapeOf(outputs: Formula[], inputs: Formula[]): Tape {
  const all = inDependencyOrder([...inputs, ...outputs]);
  const places = new Map(all.map((node, place) => [node, place]));
  const placeOf = (node: Formula): number => places.get(node) as number;
  const values = Float64Array.from(all, (node) => node.value);
  const computed = all.filter((node) => node.operation !== "constant" && !inputs.includes(node));
  const steps = computed.map((node) => instruction(node, node.args.map(placeOf), values));
  const [from, targets, to] = [inputs, computed, outputs].map((nodes) => Int32Array.from(nodes, placeOf));
  const results = new Float64Array(outputs.length);
  return (given, context) => {
    for (let i = 0; i < from.length; i++) values[from[i]] = given[i];
    for (let i = 0; i < steps.length; i++) values[targets[i]] = steps[i](context);
    for (let i = 0; i < to.length; i++) results[i] = values[to[i]];
    return results;
  };
}

/** Each output's value, gradient and Hessian in the variables `by`. The inputs are `by`, and then `others`. */
export function jetsOf(outputs: Formula[], by: Formula[], others: Formula[]): (inputs: number[]) => Evaluation[] {
  const size = by.length;
  const parts = outputs.flatMap((f) => {
    const gradient = by.map((x) => derivative(f, x));
    return [
      f,
      ...gradient,
      ...by.flatMap((_, i) => by.map((__, j) => derivative(gradient[Math.min(i, j)], by[Math.max(i, j)]))),
    ];
  });
  const tape = tapeOf(parts, [...by, ...others]);
  return (inputs) => {
    const values = tape(inputs);
    let next = 0;
    const row = (): number[] => by.map(() => values[next++]);
    return outputs.map(() => ({ value: values[next++], gradient: row(), hessian: Array.from({ length: size }, row) }));
  };
}
