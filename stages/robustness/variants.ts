import type { Refit } from "../fit/refit.ts";
import type { Params } from "../params/schema.ts";

/** A refit, with the start of its keys: "nu/4", "split/0.6" or "bandwidth/2". */
export type Variant = Refit & { key: string; fraction: number };

export function variantsOf({ robustness, model, panel }: Params): Variant[] {
  const base = { nu: model.nu, beta: model.beta, scale: 1, fraction: panel.trainFraction };
  return [
    ...robustness.nu.flatMap((nu) => robustness.nuCells.map((cell) => ({ ...base, key: `nu/${nu}`, cell, nu }))),
    ...robustness.trainFractions.flatMap((fraction) =>
      robustness.splitCells.map((cell) => ({ ...base, key: `split/${fraction}`, cell, fraction })),
    ),
    ...robustness.bandwidthScales.flatMap((scale) =>
      (["G-M", "T-M"] as const).map((cell) => ({ ...base, key: `bandwidth/${scale}`, cell, scale })),
    ),
  ];
}
