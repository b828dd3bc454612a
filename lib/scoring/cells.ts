import { demand } from "../errors.ts";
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
  demand(CELLS.includes(name), `There is no cell "${name}". The cells are ${CELLS.join(", ")}.`);
  const { nu = DEFAULT_TUNING.nu, beta = DEFAULT_TUNING.beta, bandwidth } = tuning;
  const [density, rule] = splitName(name);
  return RULES[rule](DENSITIES[density](nu), { beta, bandwidth });
}
