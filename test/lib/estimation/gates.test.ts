import { expect, test } from "vitest";
import { brief, checkGates, DEFAULT_GATES, describeFailures, explainFailures } from "../../../lib/estimation/gates.ts";
import { expectNear } from "../../support/numbers.ts";

const end = (value, more) => ({ value, converged: true, gradientNorm: 0, ...more });
const bowl = (least, most = 3) => ({
  value: 1,
  gradient: [3e-6, 4e-6],
  hessian: [
    [most, 0],
    [0, least],
  ],
});
const steady = (...entries) => entries.map((entry) => new Float64Array(5000).fill(entry));
const SOUND = {
  ends: [end(1), end(1 + 2e-7), end(2, { converged: false }), end(3, { gradientNorm: 1 })],
  at: bowl(0.5),
  jacobians: [Float64Array.of(0.5, -1.5, 0.8)],
};
const verdictOf = (changes) => {
  const { ends, at, jacobians } = { ...SOUND, ...changes };
  return checkGates(ends, at, jacobians, DEFAULT_GATES);
};

test("each diagnostic is its definition", () => {
  const { accepted, diagnostics } = verdictOf({});
  const wanted = {
    starts: 4,
    acceptedStarts: 2,
    startGap: 2e-7,
    gradientNorm: 5e-6,
    minEigenvalue: 0.5,
    condition: 6,
    lyapunov: Math.log(0.6) / 3,
    lipschitz: 1.5,
  };
  expect(accepted).toBe(true);
  expectNear(
    Object.keys(wanted).map((name) => diagnostics[name] / wanted[name]),
    new Array(8).fill(1),
    1e-8,
  );
});

test.each([
  [0.5, 0.3, 0.1, 0.4],
  [0.2, -0.1, -0.6, 0.9],
  [1.3, 0.4, 0.2, 0.5],
])("with the steady Jacobian [[%d, %d], [%d, %d]] the exponent is the log of its largest eigenvalue", (a, b, c, d) => {
  const largest = (a + d) / 2 + Math.sqrt((a - d) ** 2 / 4 + b * c);
  const { accepted, diagnostics } = verdictOf({ jacobians: steady(a, b, c, d) });
  expectNear(diagnostics.lyapunov, Math.log(largest), 1e-3);
  expect(accepted).toBe(largest < 1);
});

test.each([
  ["optimiser", { ends: [end(1, { converged: false })] }, /did not converge/, /did not settle/],
  ["optimiser", { at: { ...bowl(1), gradient: [0.1, 0] } }, /gradient is 0.1,/, /did not settle/],
  ["curvature", { at: bowl(1e-9, 1e-3) }, /least eigenvalue is 1e-9/, /cannot tell/],
  ["curvature", { at: bowl(1e-3, 1e9) }, /condition number is 1e\+12/, /cannot tell/],
  ["contraction", { jacobians: steady(1.01) }, /does not forget/, /never forgets/],
  ["multistart", { ends: [end(1), end(1.5)] }, /differ by 0.5/, /different fits/],
  ["finite", { at: bowl(Number.NaN) }, /not finite/, /overflows/],
])("the %s gate fails alone, and says why (%#)", (gate, changes, reason, plainly) => {
  const { accepted, failures } = verdictOf(changes);
  expect([accepted, failures.map((failure) => failure.gate)]).toEqual([false, [gate]]);
  expect(describeFailures(failures)).toMatch(reason);
  expect(explainFailures(failures)).toMatch(plainly);
});

test("a fit with every estimate on a bound has no curvature to fail, and large numbers are brief", () => {
  expect(verdictOf({ at: { value: 1, gradient: [], hessian: [] } }).accepted).toBe(true);
  expect([explainFailures([]), brief(250), brief(2e7)]).toEqual([null, "250", "2e+7"]);
});
