import { demand, demandObject, quoted } from "../errors.ts";
import type { Cell } from "./cell.ts";
import { gaussian } from "./densities/gaussian.ts";
import { student } from "./densities/student.ts";
import type { Density } from "./density.ts";
import { CELLS, type CellName, type DensityCode, type RuleCode, splitName } from "./names.ts";
import { crps } from "./rules/crps.ts";
import { densityPower } from "./rules/density-power.ts";
import { logScore } from "./rules/log.ts";
import { mmd } from "./rules/mmd.ts";

export interface Tuning {
  /** The Student density's degrees of freedom. Default 6. */
  nu?: number;
  /** The density-power exponent. Default 0.15. */
  beta?: number;
  /** The MMD kernel's length, in the units of the returns. The MMD cells need it. */
  bandwidth?: number;
}

const DEFAULT_TUNING = { nu: 6, beta: 0.15 };

const DENSITIES: Record<DensityCode, (nu: number) => Density> = { G: () => gaussian, T: student };

const RULES: Record<RuleCode, (density: Density, tuning: { beta: number; bandwidth?: number }) => Cell> = {
  L: logScore,
  DP: densityPower,
  C: crps,
  M: mmd,
};

export function makeCell(name: CellName, tuning: Tuning = {}): Cell {
  demand(CELLS.includes(name), `There is no cell ${quoted(name)}. The cells are ${CELLS.join(", ")}.`);
  demandObject(tuning, "The tuning");
  const { nu = DEFAULT_TUNING.nu, beta = DEFAULT_TUNING.beta, bandwidth } = tuning;
  const [density, rule] = splitName(name);
  const cell = RULES[rule](DENSITIES[density](nu), { beta, bandwidth });
  shipped.set(cell, { ...cell });
  return cell;
}

const shipped = /* @__PURE__ */ new WeakMap<Cell, Cell>();

/** Only for a cell of ours, unaltered, does the id tell its formulas from all others, and is it known to be symmetric. */
export function isShipped(cell: Cell): boolean {
  const made = shipped.get(cell);
  return made !== undefined && (Object.keys(made) as (keyof Cell)[]).every((part) => made[part] === cell[part]);
}
