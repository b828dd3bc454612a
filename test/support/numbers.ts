// Plain reference methods, which share no code with the library.
import { expect } from "vitest";

/** Adaptive Simpson's rule. */
function integrate(f, from, to, tolerance = 1e-11) {
  const simpson = (a, b, fa, fm, fb) => ((b - a) * (fa + 4 * fm + fb)) / 6;
  const refine = (a, b, fa, fm, fb, allowed, depth) => {
    const m = (a + b) / 2;
    const [left, right] = [f((a + m) / 2), f((m + b) / 2)];
    const halves = simpson(a, m, fa, left, fm) + simpson(m, b, fm, right, fb);
    const error = halves - simpson(a, b, fa, fm, fb);
    if (depth > 24 || (depth > 5 && Math.abs(error) < 15 * allowed)) return halves + error / 15;
    return refine(a, m, fa, left, fm, allowed / 2, depth + 1) + refine(m, b, fm, right, fb, allowed / 2, depth + 1);
  };
  return refine(from, to, f(from), f((from + to) / 2), f(to), tolerance, 0);
}

/** From `edge` to infinity in one direction, with x = edge + sinh t. */
export const integrateTail = (f, edge, direction, tolerance) =>
  integrate((t) => f(edge + direction * Math.sinh(t)) * Math.cosh(t), 0, 30, tolerance);

export const integrateLine = (f, tolerance) => integrateTail(f, 0, 1, tolerance) + integrateTail(f, 0, -1, tolerance);

export const derivative = (f, x, h = 1e-3) => (8 * (f(x + h) - f(x - h)) - f(x + 2 * h) + f(x - 2 * h)) / (12 * h);

/** Relative to the expected value, or to 1 if that is larger. */
export function expectNear(actual, expected, tolerance) {
  const [found, wanted] = [actual, expected].map((values) =>
    typeof values === "number" ? [values] : [...values].flat(),
  );
  expect(found.length).toBe(wanted.length);
  const gaps = wanted.map((value, i) => Math.abs(found[i] - value) / Math.max(1, Math.abs(value)));
  const worst = gaps.findIndex((gap) => !(gap <= tolerance));
  expect(worst, `entry ${worst}: ${found[worst]} against ${wanted[worst]}`).toBe(-1);
}

/** The mean of the values is within four of its standard errors of `expected`, beyond any allowance for bias. */
export function expectMean(values, expected, bias = 0) {
  const all = [...values];
  const mean = all.reduce((a, b) => a + b) / all.length;
  const error = Math.sqrt(all.reduce((total, value) => total + (value - mean) ** 2, 0)) / all.length;
  expect(Math.abs(mean - expected), `${mean} ± ${error} against ${expected}`).toBeLessThanOrEqual(4 * error + bias);
}

/** A count is within four binomial standard errors of its expectation. */
export function expectCount(count, trials, probability) {
  const spread = Math.sqrt(trials * probability * (1 - probability));
  expect(Math.abs(count - trials * probability), `${count} of ${trials} against ${probability}`).toBeLessThan(
    4 * spread,
  );
}

/** The rows of a command's tables that begin with `label` print these numbers, each rounded to its own last digit. */
export function expectPrinted(text, label, numbers) {
  const rows = text.split("\n").filter((line) => line.startsWith(`  ${label}  `));
  const printed = rows.flatMap((row) => row.slice(label.length + 2).match(/<\.001|-?\d[\d,]*\.?\d*(e[+-]\d+)?/g) ?? []);
  expect(printed.length, rows.join("\n")).toBe(numbers.length);
  printed.forEach((cell, i) => {
    const [, decimals = "", exponent = 0] = /(?:\.(\d+))?(?:e(.*))?$/.exec(cell);
    const gap = cell.startsWith("<")
      ? Math.max(0, numbers[i] - 0.001)
      : Math.abs(Number(cell.replaceAll(",", "")) - numbers[i]);
    expect(gap, `${cell} for ${numbers[i]}`).toBeLessThanOrEqual(0.5001 * 10 ** (exponent - decimals.length));
  });
}
