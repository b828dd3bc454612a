import { standardError } from "../../lib/numerics/moments.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import { LIMIT_CELLS } from "../../lib/scoring/names.ts";
import { type LocalDesign, localVariance } from "../../lib/theory/local-ou.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings, withError } from "../findings.ts";
import { Tallies } from "../tallies.ts";
import { distance } from "./distribution.ts";

/** One arm: the filter's stopped error against its limit, and the limit's variance term by term. */
export default function ou(
  { design, key, beta }: { design: LocalDesign; key: string; beta: number },
  inputs: Inputs,
): Outcome {
  const tallies = Tallies.merged(inputs);
  const findings = new Findings();
  for (const cell of LIMIT_CELLS) {
    const [array, limit] = [`${cell}/array`, `${cell}/limit`];
    const ratio = tallies.get(array).variance / tallies.get(limit).variance;
    const relativeErrors = [array, limit].map(
      (side) => standardError(tallies.get(`${side}/square`)) / tallies.get(side).variance,
    );
    findings.put(`${key}/${cell}`, withError("variance_ratio", ratio, ratio * Math.hypot(...relativeErrors)));
    findings.put(`${key}/${cell}/theory`, localVariance(makeCell(cell, { beta }), design));
    findings.put(key, tallies.estimate(`${cell}/innovation`));
    // Kolmogorov's law has a standard deviation of 0.26.
    if (design.randomStart) {
      findings.put(
        `${key}/${cell}`,
        withError("ks", distance(tallies, array, limit), 0.26 * Math.sqrt(2 / tallies.get(array).count)),
      );
    }
  }
  if (design.randomStart) {
    const [start, brownian, product] = ["start", "brownian", "product"].map(tallies.get);
    const correlation = (product.mean - start.mean * brownian.mean) / Math.sqrt(start.variance * brownian.variance);
    findings.put(key, withError("start_correlation", correlation, 1 / Math.sqrt(start.count)));
  }
  return { files: { results: findings.toCsv() } };
}
