// From a stored fit to its path of log variances. A rejected fit has none.

import { fastFilterPath } from "../../lib/filter/fast-criterion.ts";
import { garchPath } from "../../lib/filter/garch.ts";
import type { Cell } from "../../lib/scoring/cell.ts";
import { Findings } from "../findings.ts";

export function storedFilterPath(
  stored: Uint8Array,
  returns: Float64Array,
  cell: () => Cell,
): Float64Array | undefined {
  const { at } = new Findings().read(stored);
  if (!at("accepted")) return undefined;
  return fastFilterPath(returns, cell(), { omega: at("omega"), phi: at("phi"), alpha: at("alpha") });
}

export function storedGarchPath(stored: Uint8Array, returns: Float64Array): Float64Array | undefined {
  const { at } = new Findings().read(stored);
  if (!at("accepted")) return undefined;
  return garchPath(returns, { omega: at("omega"), a: at("a"), b: at("b"), firstVariance: at("first_variance") });
}
