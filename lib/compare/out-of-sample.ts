import { qlike, scores, varHits } from "../filter/losses.ts";
import { bootstrapMeans, type Resamples, stationaryBootstrap } from "../inference/bootstrap.ts";
import { type CoverageTest, christoffersen, coverageOfRate, kupiec } from "../inference/coverage.ts";
import { type ConfidenceSet, confidenceSetOfMeans } from "../inference/mcs.ts";
import { mean, square } from "../numerics/statistics.ts";
import type { Density } from "../scoring/density.ts";
import { crps } from "../scoring/rules/crps.ts";
import { logScore } from "../scoring/rules/log.ts";

/** One model over the test days. Lower scores are better. */
export interface OutOfSample {
  qlike: number;
  logScore: number;
  crps: number;
  /** By value-at-risk level. Beside the bootstrap test are the p-values of Kupiec's and of Christoffersen's. */
  coverage: Record<string, CoverageTest & { kupiec: number; christoffersen: number }>;
  /** In the 90% Model Confidence Set of QLIKE, under the range statistic. */
  mcs: { member: boolean; p: number };
}

/** The paper's design for one market. */
const BOOTSTRAP = { draws: 1999, meanBlock: 20, name: "compare" };

export function resamplesFor(days: number, seed: number): Resamples {
  // The best block length grows as the cube root of the sample, and passes the paper's at 8,000 days.
  const usual = Math.max(BOOTSTRAP.meanBlock, Math.cbrt(days));
  // Blocks as long as a short sample would give draws that hardly differ, and so p-values that are too small.
  const meanBlock = Math.max(1, Math.min(usual, days / 10));
  return stationaryBootstrap(days, { ...BOOTSTRAP, meanBlock, seed });
}

export function outOfSample(
  returns: Float64Array,
  models: { name: string; path: Float64Array; density: Density }[],
  levels: number[],
  seed: number,
): { tests: Map<string, OutOfSample>; set: ConfidenceSet } {
  const resamples = resamplesFor(returns.length, seed);
  const squares = returns.map(square);
  const columns = models.map(({ path, density }) => [
    qlike(squares, path),
    ...levels.map((level) => varHits(returns, path, density, level)),
  ]);
  const means = bootstrapMeans(columns.flat(), resamples);
  const width = 1 + levels.length;
  const set = confidenceSetOfMeans(
    models.map(({ name }) => name),
    models.map((_, m) => means[m * width]),
  );
  const tests = models.map(({ name, path, density }, m): [string, OutOfSample] => {
    const coverage = levels.map((level, l) => {
      const hits = columns[m][l + 1];
      const classical = { kupiec: kupiec(hits, level).p, christoffersen: christoffersen(hits, level).conditional.p };
      return [level, { ...coverageOfRate(hits, means[m * width + l + 1], level, {}), ...classical }];
    });
    return [
      name,
      {
        qlike: means[m * width].estimate,
        logScore: mean(scores(returns, path, logScore(density))),
        crps: mean(scores(returns, path, crps(density))),
        coverage: Object.fromEntries(coverage),
        mcs: { member: set.members.includes(name), p: set.pValues[name] },
      },
    ];
  });
  return { tests: new Map(tests), set };
}
