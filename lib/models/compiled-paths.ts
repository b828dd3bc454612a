// One simulated day of a recursion on many paths, compiled to WebAssembly that takes two paths at a time.
// A simulated return is z·e^(λ/2), so a driver that depends on z alone is known before the step, and is one of its inputs.

import { assemble, type Loop, SLOT } from "../autodiff/assemble.ts";
import {
  dependsOnlyOn,
  exp,
  type Formula,
  inDependencyOrder,
  product,
  sqrt,
  sum,
  variable,
  variables,
} from "../autodiff/formula.ts";
import { tapeOf } from "../autodiff/tape.ts";
import { Kernel } from "../numerics/kernel.ts";
import { lazy, lruCache } from "../numerics/memoize.ts";
import { range } from "../numerics/range.ts";
import { mapped } from "../numerics/statistics.ts";
import { CURVE_LENGTH, CURVE_PIECE, curveTable } from "../numerics/tables.ts";
import type { Cell } from "../scoring/cell.ts";
import { formulasOf, type Paths } from "./filter.ts";
import type { Named, Recursion } from "./model.ts";
import { CELL_CONSTANTS, cellConstants, fixedCell, type RuleFormulas } from "./rule-formulas.ts";

function stepFormulas(recursion: Recursion, rule: RuleFormulas) {
  const { state, logVariance, coefficients } = formulasOf(recursion, rule);
  const { inputs = [] } = recursion;
  const held = variables(inputs.filter((name) => name !== "size"));
  const sd = logVariance.operation === "log" ? sqrt(logVariance.args[0]) : exp(product(0.5, logVariance));
  const moves = inputs.includes("size") ? ["y", "size"] : ["y"];
  const residuals = moves.map((name) => variable(`${name} over volatility`));
  const drivers = moves.map((name) => variable(`driver at ${name}`));
  const [y, size] = residuals.map((residual) => product(sd, residual));
  const driver: RuleFormulas["driver"] = (at, lambda) => drivers[[y, size].indexOf(at)] ?? rule.driver(at, lambda);
  const next = recursion.next(state, { y, size, ...held }, variables(recursion.coefficients), { ...rule, driver });
  const hasDrivers = inDependencyOrder(next).includes(drivers[0]);
  return {
    state,
    hasDrivers,
    shocks: hasDrivers ? [...residuals, ...drivers] : residuals,
    next,
    day: [product(sd, sd), y],
    given: [...coefficients, ...CELL_CONSTANTS.map(variable), ...Object.values(held)],
  };
}

const stepKernel = /* @__PURE__ */ lazy(() => new Kernel());
const tableKernel = /* @__PURE__ */ lazy(() => new Kernel());

/** The columns lie one after another, `pairs` slots each: the day's variance and return, the state, and the shocks. */
function compile({ state, shocks, next, day, given }: ReturnType<typeof stepFormulas>, pairs: number) {
  const isFixed = dependsOnlyOn(given);
  const fixed = inDependencyOrder([...day, ...next], isFixed).filter(isFixed);
  const totals = ["total variance", "total return"].map(variable);
  const writing = (outputs: Formula[]): Loop => ({
    order: "pairs",
    columns: new Map([...totals, ...state, ...shocks].map((node, k) => [node, k * pairs])),
    registers: new Map(fixed.map((node, k) => [node, k])),
    toColumns: [...outputs, ...next].map((node, k) => [k * pairs, node]),
    toRegisters: [],
  });
  const module = assemble({ step: writing(day), add: writing(day.map((each, k) => sum(totals[k], each))) }, SLOT);
  const { exports } = new WebAssembly.Instance(module, { kernel: { ...stepKernel().run } });
  return {
    run: exports as Record<"step" | "add", (row: number, pairs: number, registers: number) => void>,
    fixed: tapeOf(fixed, given),
  };
}

const programs = /* @__PURE__ */ lruCache<ReturnType<typeof compile>>(64);

/** Gives the driver at many residuals. Its table is shifted so that two of its pieces meet at any knot of the density. */
function driverLookUp(cell: Cell): (residuals: Float64Array) => Float64Array {
  const shift = CURVE_PIECE / 2 - (cell.density.knot ?? 0);
  const exactly = (z: number): number => cell.update(z, 0).driver;
  const curve = lazy(() => curveTable((x) => exactly(x - shift), `driver of ${cell.id}`, { flatBelow: false }));
  return (residuals) => {
    const count = residuals.length + (residuals.length % 2);
    const [points, values, table] = tableKernel().layOut(count, { unset: count }, { unset: CURVE_LENGTH });
    table.set(curve());
    for (let i = 0; i < residuals.length; i++) points[i] = residuals[i] + shift;
    const total = tableKernel().run.lookUpAll(table.byteOffset, points.byteOffset, values.byteOffset, count);
    const drivers = values.slice(0, residuals.length);
    return Number.isNaN(total)
      ? mapped(drivers, (driver, i) => (Number.isNaN(driver) ? exactly(residuals[i]) : driver))
      : drivers;
  };
}

/** `state` is the recursion's own, and `held` are its regressors, which stay as they are. The cell must have no length scale. */
export function compiledPaths(
  recursion: Recursion,
  cell: Cell,
  coefficients: Named<number>,
  state: number[],
  held: number[],
): Paths {
  const rule = fixedCell(cell);
  const formulas = stepFormulas(recursion, rule);
  const given = [...recursion.coefficients.map((name) => coefficients[name]), ...cellConstants(cell), ...held];
  const driversAt = driverLookUp(cell);

  function layOut(count: number) {
    const pairs = Math.ceil(count / 2);
    const program = programs(`${recursion.key} ${rule.key} ${pairs}`, () => compile(formulas, pairs));
    const fixed = program.fixed(given);
    const firstShock = 2 + state.length;
    const width = firstShock + formulas.shocks.length;
    const [registers, rows] = stepKernel().layOut(2 * fixed.length, { unset: 2 * pairs * width });
    for (let i = 0; i < registers.length; i++) registers[i] = fixed[i >> 1];
    const columns = range(width).map((k) => rows.subarray(2 * pairs * k, 2 * pairs * k + count));
    const run = (loop: "step" | "add", shocks: Float64Array[]): void => {
      for (const [k, values] of shocks.entries()) columns[firstShock + k].set(values);
      program.run[loop](rows.byteOffset, pairs, registers.byteOffset);
    };
    return { columns, run };
  }

  return {
    key: formulas.hasDrivers ? cell.id : cell.density.id,
    shocksOf(residuals, sizes) {
      const moves = sizes ? [residuals, sizes] : [residuals];
      return formulas.hasDrivers ? [...moves, ...moves.map(driversAt)] : moves;
    },
    start(count) {
      const states = state.map((value) => new Float64Array(count).fill(value));
      // The kernel's memory is shared, so nothing is left in it between steps.
      return (shocks, { variances, returns }) => {
        const { columns, run } = layOut(count);
        for (const [k, values] of states.entries()) columns[2 + k].set(values);
        run("step", shocks);
        for (const [k, values] of [variances, returns, ...states].entries()) values.set(columns[k]);
      };
    },
    sum(count, days, nextShocks) {
      const { columns, run } = layOut(count);
      for (const [k, value] of [0, 0, ...state].entries()) columns[k].fill(value);
      for (let day = 0; day < days; day++) run("add", nextShocks());
      return { variances: columns[0].slice(), returns: columns[1].slice() };
    },
  };
}
