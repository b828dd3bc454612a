// From a stored fit to its path of log variances. A rejected fit has none.

import { runFilter } from "../../lib/models/filter.ts";
import { garchFilter } from "../../lib/paper/benchmarks.ts";
import { withTables } from "../../lib/paper/fast-path.ts";
import { paperPath } from "../../lib/paper/filter.ts";
import type { Cell } from "../../lib/scoring/cell.ts";
import { gaussian } from "../../lib/scoring/densities/gaussian.ts";
import { Findings } from "../findings.ts";

export function storedFilterPath(
  stored: Uint8Array,
  returns: Float64Array,
  cell: () => Cell,
): Float64Array | undefined {
  const { at } = new Findings().read(stored);
  if (!at("accepted")) return undefined;
  return paperPath(returns, withTables(cell()), { omega: at("omega"), phi: at("phi"), alpha: at("alpha") });
}

export function storedGarchPath(stored: Uint8Array, returns: Float64Array): Float64Array | undefined {
  const { at } = new Findings().read(stored);
  if (!at("accepted")) return undefined;
  const garch = { omega: at("omega"), a: at("a"), b: at("b"), firstVariance: at("first_variance") };
  return runFilter(garchFilter(gaussian, garch), { y: returns }).path;
}
