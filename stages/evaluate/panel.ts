import { mean, sum } from "../../lib/numerics/statistics.ts";
import { CELLS, EVALUATORS, GARCH_NAMES, MODELS } from "../../lib/scoring/names.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings, levelKey } from "../findings.ts";

const [least, most] = [Math.min, Math.max].map((pick) => (values: number[]) => values.reduce((a, b) => pick(a, b)));

/** Means with equal weight on each market. A model that lacks a market has none, and is never averaged over the rest. */
export default function evaluatePanel(args: { markets: string[]; varLevels: number[] }, inputs: Inputs): Outcome {
  const { at } = Findings.gather(inputs);
  const across = (family: string, rest: string): number[] =>
    args.markets.map((market) => at(`${family}/${market}/${rest}`));
  const findings = new Findings().put("panel", { markets: args.markets.length });

  for (const model of MODELS) {
    for (const proxy of ["squared", "parkinson", "garman_klass"]) {
      findings.put(`qlike/${model}`, { [proxy]: mean(across("qlike", `${model}/${proxy}`)) });
    }
    for (const level of args.varLevels.map(levelKey)) {
      const kept = (test: string): number => sum(across("var", `${model}/${level}/${test}_rejected`).map((r) => 1 - r));
      findings.put(`coverage/${model}/${level}`, {
        mean: 100 * mean(across("var", `${model}/${level}/rate`)),
        kupiec_kept: kept("kupiec"),
        christoffersen_kept: kept("christoffersen"),
      });
    }
  }
  for (const model of GARCH_NAMES) {
    const headline = `coverage/${model}/${levelKey(args.varLevels[0])}`;
    findings.put(`garch/${model}`, {
      coverage: findings.at(`${headline}/mean`) / 100,
      kupiec_kept: findings.at(`${headline}/kupiec_kept`),
    });
  }

  const losses = CELLS.map((cell) => findings.at(`qlike/${cell}/squared`));
  CELLS.forEach((cell, c) => {
    const ofFits = (name: string): number[] => across("fit", `${cell}/${name}`);
    if (!Number.isNaN(losses[c]))
      findings.put(`qlike/${cell}`, { rank: 1 + losses.filter((loss) => loss < losses[c]).length });
    for (const rule of Object.values(EVALUATORS))
      findings.put(`cross/${cell}/${rule}`, { mean: mean(across("cross", `${cell}/${rule}/mean`)) });
    findings.put(`stability/${cell}`, {
      lyapunov_min: least(ofFits("lyapunov")),
      lyapunov_max: most(ofFits("lyapunov")),
      lipschitz_max: most(ofFits("lipschitz")),
    });
    const starts = ofFits("starts");
    findings.put(`optimiser/${cell}`, {
      accepted_fits: sum(ofFits("accepted")),
      starts: sum(starts),
      accepted_starts: sum(ofFits("accepted_starts")),
      all_start_markets: ofFits("accepted_starts").filter((accepted, m) => accepted === starts[m]).length,
      gap_min: least(ofFits("start_gap")),
      gap_max: most(ofFits("start_gap")),
      max_gradient: most(ofFits("gradient")),
      min_eigenvalue: least(ofFits("min_eigenvalue")),
      max_condition: most(ofFits("condition")),
    });
  });
  return { files: { results: findings.toCsv() } };
}
