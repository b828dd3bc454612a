import { demand, demandFinite } from "../errors.ts";
import { range } from "../numerics/range.ts";

/**
 * Holm's step-down adjustment of a family of p-values, in their original order.
 * @example holm([0.01, 0.04, 0.03])
 */
export function holm(pValues: number[]): number[] {
  demandFinite(pValues, "The p-values");
  const adjusted = Array.from(pValues);
  for (const p of adjusted) demand(p >= 0 && p <= 1, `A p-value must lie between 0 and 1, but one is ${p}.`);
  let running = 0;
  range(pValues.length)
    .sort((i, j) => pValues[i] - pValues[j])
    .forEach((index, rank) => {
      running = Math.max(running, Math.min(1, (pValues.length - rank) * pValues[index]));
      adjusted[index] = running;
    });
  return adjusted;
}
