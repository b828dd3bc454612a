import type { Resampled } from "../../lib/inference/bootstrap.ts";
import { confidenceSetOfMeans, MCS_STATISTICS, type McsStatistic } from "../../lib/inference/mcs.ts";
import type { GeneratorName } from "../../lib/numerics/generators.ts";
import { type Findings, sampledP } from "../findings.ts";

export interface SetDesign {
  level: number;
  /** The headline statistic. */
  statistic: McsStatistic;
  meanBlock: number;
  seed: number;
  generator: GeneratorName;
}

/** The headline set goes under the key itself, and each statistic's under "range" and "max" below it. */
export const keysOf = (key: string, headline: McsStatistic): [string, McsStatistic][] => [
  [key, headline],
  ...MCS_STATISTICS.map((statistic): [string, McsStatistic] => [`${key}/${statistic}`, statistic]),
];

/** The same without the repeat of the headline statistic, for the sets of which there are many. */
export const briefKeysOf = (key: string, headline: McsStatistic): [string, McsStatistic][] =>
  keysOf(key, headline).filter(([each]) => each !== `${key}/${headline}`);

export function putSet(
  findings: Findings,
  key: string,
  cells: string[],
  means: Resampled[],
  design: Omit<SetDesign, "seed" | "generator" | "meanBlock">,
): void {
  if (cells.length === 0) return;
  const draws = means[0].deviations.length;
  const { members, pValues, terminalP } = confidenceSetOfMeans(cells, means, design);
  findings.put(key, { retained: members.length, ...sampledP("p", terminalP, draws) });
  for (const cell of cells)
    findings.put(`${key}/${cell}`, { member: members.includes(cell), ...sampledP("p", pValues[cell], draws) });
}
