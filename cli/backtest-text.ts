// What `psf backtest` prints.

import { type Block, digits, joined, pValue } from "../exhibits/analyst/blocks.ts";
import { counted, percent } from "../exhibits/wording.ts";
import { standIn } from "../lib/estimation/step-down.ts";
import { pValuesOf } from "../lib/evaluation/assess.ts";
import type { Backtest, BacktestedModel } from "../lib/evaluation/backtest.ts";
import type { Ranking } from "../lib/evaluation/ranking.ts";
import { periods } from "../lib/quotes/period.ts";
import { describeSample } from "./fit-text.ts";
import type { Returns } from "./returns.ts";

type Results = Omit<Backtest, "daily">;

/** Basel's level for expected shortfall. */
const HEADLINE_LEVEL = 0.025;

export const labelOf = ({ model, requested }: BacktestedModel): string =>
  model === requested ? model : `${model} (for ${requested})`;

/** The model with the lowest FZ0 loss, at the level nearest to the headline one. */
export function leadOf({ models }: Results, levels: number[]): { level: number; best: BacktestedModel } {
  const [level] = levels.toSorted((a, b) => Math.abs(a - HEADLINE_LEVEL) - Math.abs(b - HEADLINE_LEVEL));
  return { level, best: models.find((model) => model.levels[level].standing.best) as BacktestedModel };
}

export function verdictOf(results: Results, levels: number[]): string[] {
  const { models } = results;
  const { level, best } = leadOf(results, levels);
  const named = (test: (model: BacktestedModel) => boolean): string => joined(models.filter(test).map(labelOf));
  const passing = named(({ passes }) => passes);
  const peers = named((model) => model !== best && model.levels[level].standing.mcs.member);
  const failing = models
    .filter(({ passes }) => !passes)
    .map((model) => {
      const [worst, ...rest] = model.failures;
      return `${labelOf(model)} (${worst}${rest.length > 0 ? `, and ${rest.length} more` : ""})`;
    });
  const ranking = [
    `Best: ${labelOf(best)}, with the lowest tail loss (FZ0 at ${percent(level)}%).`,
    peers ? `The data cannot tell it from ${peers}.` : "Every other model is clearly worse.",
    `The lowest variance loss (QLIKE) is that of ${named(({ standing }) => standing.best)}.`,
  ];
  return [
    passing ? `Pass every test: ${passing}.` : "No model passes every test.",
    ...(failing.length > 0 ? [`Fail: ${failing.join("; ")}.`] : []),
    ...(models.length > 1 ? [ranking.join(" ")] : []),
    ...models.flatMap(standIn),
  ];
}

const rankingCells = ({ best, mcs, dieboldMariano }: Ranking): string[] => [
  `${pValue(mcs.p)}${mcs.member ? "*" : " "}`,
  best ? "best" : pValue(dieboldMariano.p),
];

export function describeBacktest(
  { models, train, refit, window }: Results,
  levels: number[],
  source: Returns,
): Block[] {
  const schedule = refit === 0 ? "Fitted once" : `Refitted every ${periods(refit, source.period)}`;
  const sample = window === null ? "all the earlier returns" : `the last ${counted(window)} returns`;
  const overall = models.map((model) => [
    labelOf(model),
    model.qlike.toFixed(4),
    ...rankingCells(model.standing),
    model.log.toFixed(4),
    counted(model.refits),
    counted(model.rejectedRefits),
  ]);
  const byLevel = levels.flatMap((level): Block[] => {
    const rows = models.map((model) => {
      const tests = model.levels[level];
      const losses = [digits(tests.quantile), tests.fz0.toFixed(4), ...rankingCells(tests.standing)];
      return [
        labelOf(model),
        counted(tests.hits),
        `${(100 * tests.rate).toFixed(2)}%`,
        ...losses,
        ...Object.values(pValuesOf(tests)).map(pValue),
        tests.trafficLight.zone,
      ];
    });
    const header = [
      "",
      "hits",
      "rate",
      "quantile",
      "FZ0",
      "MCS p ",
      "DM p",
      "Kupiec",
      "Christ.",
      "DQ",
      "DE mean",
      "DE clus.",
      "McN–F",
      "light",
    ];
    return [`\nValue at risk and expected shortfall at ${percent(level)}%.`, { rows: [header, ...rows] }];
  });
  return [
    `${describeSample(source, train)} ${schedule}, on ${sample}.`,
    "\nVariance and density. Lower losses are better. * marks the 90% Model Confidence Set, and DM is Diebold–Mariano against the best.",
    { rows: [["", "QLIKE", "MCS p ", "DM p", "log", "fits", "rejected"], ...overall] },
    ...byLevel,
    "\nFrom Kupiec on these are p-values: Christoffersen, dynamic quantile, Du–Escanciano on the mean and on clustering, McNeil–Frey.",
    "A model fails if one rejects at 5% after Holm's adjustment over all its tests, or if Basel's light is red.",
  ];
}
