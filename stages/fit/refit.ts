import type { CellName } from "../../lib/scoring/names.ts";

export interface Refit {
  cell: CellName;
  nu: number;
  beta: number;
  /** The multiple of the sample's bandwidth. */
  scale: number;
}
