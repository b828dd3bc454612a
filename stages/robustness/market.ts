import { coverageAt, dailyForecasts } from "../../lib/evaluation/daily.ts";
import { scores } from "../../lib/evaluation/losses.ts";
import { mean } from "../../lib/numerics/statistics.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import { splitName } from "../../lib/scoring/names.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";
import { storedFilterPath } from "../fit/paths.ts";
import { readBandwidth, readSample } from "../preprocess/sample.ts";
import type { Variant } from "./variants.ts";

/** One market's out-of-sample scores under every refit. */
export default function scoreRefits(
  args: { variants: Variant[]; level: number; significance: number },
  inputs: Inputs,
): Outcome {
  const findings = new Findings();
  for (const fraction of new Set(args.variants.map((variant) => variant.fraction))) {
    const { returns, train } = readSample(inputs.bytes(`${fraction}/returns`));
    const bandwidth = readBandwidth(inputs.bytes(`${fraction}/summary`));
    const test = returns.subarray(train);
    for (const { key, cell, nu, beta, scale } of args.variants.filter((variant) => variant.fraction === fraction)) {
      const tuning = { nu, beta, bandwidth: scale * bandwidth };
      const whole = storedFilterPath(inputs.bytes(`${key}/${cell}`), returns, () => makeCell(cell, tuning));
      const path = whole?.every(Number.isFinite) ? whole.subarray(train, -1) : undefined;
      findings.put(`${key}/${cell}`, { admissible: path !== undefined });
      if (!path) continue;
      const crps = makeCell(`${splitName(cell)[0]}-C`, tuning);
      const daily = dailyForecasts(test, [{ density: crps.density, mean: 0, path }], [args.level]);
      const { rate, kupiec } = coverageAt(args.level, test, daily);
      findings.put(`${key}/${cell}`, {
        coverage: rate,
        kupiec_kept: kupiec.p > args.significance,
        qlike: mean(daily.qlike),
        ...(key.startsWith("bandwidth") && {
          log: mean(daily.logScore),
          crps: mean(scores(test, path, crps)),
        }),
      });
    }
  }
  return { files: { scores: findings.toCsv() } };
}
