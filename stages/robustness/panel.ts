import { sum } from "../../lib/numerics/statistics.ts";
import { DENSITY_CODES, splitName } from "../../lib/scoring/names.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";
import { rowsUnder, type Summary, summarise } from "../tidy.ts";
import type { Variant } from "./variants.ts";

const SUMMARIES = {
  admissible: ["sum", "admissible"],
  kupiec_kept: ["sum", "kupiec_kept"],
  coverage: ["mean", "coverage"],
  qlike: ["mean", "qlike"],
  log: ["mean", "log"],
  crps: ["mean", "crps"],
} satisfies Record<string, Summary>;

export default function summariseRefits(
  { variants, markets }: { variants: Variant[]; markets: string[] },
  inputs: Inputs,
): Outcome {
  const refits = markets.flatMap((market) => rowsUnder(new Findings().read(inputs.bytes(market))));
  const findings = new Findings();
  for (const [refit, summary] of summarise(refits, markets.length, SUMMARIES)) findings.put(refit, summary);
  for (const { key, cell } of variants.filter((variant) => variant.key.startsWith("bandwidth"))) {
    findings.put(`${key}/${cell}`, {
      qlike_change: findings.at(`${key}/${cell}/qlike`) - findings.at(`bandwidth/1/${cell}/qlike`),
    });
  }
  for (const key of new Set(variants.map((variant) => variant.key).filter((key) => key.startsWith("split")))) {
    for (const density of DENSITY_CODES) {
      const cells = variants.filter((variant) => variant.key === key && splitName(variant.cell)[0] === density);
      const kept = sum(cells.map(({ cell }) => findings.at(`${key}/${cell}/kupiec_kept`)));
      if (cells.length > 0)
        findings.put(`${key}/${density}`, { kupiec_kept: kept, tested: cells.length * markets.length });
    }
  }
  return { files: { results: findings.toCsv() } };
}
