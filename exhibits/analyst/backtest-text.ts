// What `psf backtest` prints.

import { standIn } from "../../lib/estimation/step-down.ts";
import type { Backtest, BacktestedModel } from "../../lib/evaluation/backtest.ts";
import { periods } from "../../lib/quotes/period.ts";
import type { Returns } from "../../lib/returns.ts";
import { counted } from "../wording.ts";
import type { Block } from "./blocks.ts";
import { describeSample } from "./fit-text.ts";
import { testTables } from "./test-tables.ts";
import { type Trial, verdictBlocks } from "./verdict.ts";

type Results = Omit<Backtest, "daily">;

export const labelOf = ({ model, requested }: BacktestedModel): string =>
  model === requested ? model : `${model} (for ${requested})`;

const REMEDIES: Trial["remedies"] = {
  many: "Hold a margin above its figures, or try --window 1000, which fits on recent years only.",
  few: "Try --window 1000, which fits on recent years only, or T-DP+all+robust if some prices are wrong.",
  clusters: "Hold a margin after a miss, or try a model that reacts faster, such as one with +range or +x.",
  depth: "Hold a margin above its shortfall, or try a model with fitted tails, such as T-L+all, on --window 1000.",
  recent: "Hold a margin above its figures, and look for a recent change in the market or the data.",
};

export const trialOf = ({ models, test, horizon }: Results, levels: number[], { period }: Returns) => ({
  models: models.map((model) => ({ ...model, label: labelOf(model) })),
  levels,
  test,
  noun: horizon > 1 || period.name.includes(" ") ? "period" : period.name,
  remedies: REMEDIES,
});

function designOf({ train, test, horizon, refit, window }: Results, source: Returns): string[] {
  const schedule = refit === 0 ? "Fitted once" : `Refitted every ${periods(refit, source.period)}`;
  const sample = window === null ? "all the earlier returns" : `the last ${counted(window)} returns`;
  const summed = horizon > 1 ? ` Tested on ${counted(test)} periods of ${periods(horizon, source.period)}.` : "";
  return [describeSample(source, train), `${schedule}, on ${sample}.${summed}`];
}

/** It fits on one screen. */
export const backtestSummary = (results: Results, levels: number[], source: Returns): Block[] => [
  ...verdictBlocks(trialOf(results, levels, source)),
  ...results.warnings.filter(({ kind }) => kind === "periods").map(({ message }) => message),
  ...results.models.flatMap(standIn),
  ...designOf(results, source),
];

export const backtestTables = (results: Results, levels: number[], source: Returns): Block[] =>
  testTables(trialOf(results, levels, source).models, levels, [
    ["fits", "rejected"],
    ...results.models.map(({ refits, rejectedRefits }) => [refits, rejectedRefits].map(counted)),
  ]);
