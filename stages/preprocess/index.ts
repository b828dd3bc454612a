import type { Unit } from "../../pipeline/graph.ts";
import { marketFile } from "../paths.ts";
import { type StageDefinition, unit } from "../stage.ts";
import type { Study } from "../study.ts";

/** A market's returns, and the summary that holds their bandwidth. */
export type Prepared = Record<"returns" | "summary", string>;

export const preparedIn = (stage: string, market: string, prefix = ""): Prepared => ({
  returns: marketFile(stage, market, `${prefix}returns.arrow`),
  summary: marketFile(stage, market, `${prefix}summary.csv`),
});

/** On the short sample, this share stands for the paper's split. Any other is taken as it is. */
const PAPER_FRACTION = 0.7;

export function splitUnit(study: Study, name: string, market: string, fraction: number, outputs: Prepared): Unit {
  const { panel, model } = study.params;
  const pinned = study.isSample && fraction === PAPER_FRACTION ? panel.sampleTrainEnd : null;
  return unit("preprocess/returns", name, {
    args: {
      split: pinned ?? fraction,
      points: model.bandwidthPoints,
      indices: model.bandwidthIndices,
      untrained: study.untrained,
    },
    inputs: { quotes: marketFile("download", market, "quotes.arrow") },
    outputs,
  });
}

export const SPLIT_PARAMS = [
  "panel.trainFraction",
  "panel.sampleTrainEnd",
  "model.bandwidthPoints",
  "model.bandwidthIndices",
];

export const preprocess: StageDefinition = {
  name: "preprocess",
  about: "Returns, split, range proxies and bandwidth",
  needs: ["download"],
  params: SPLIT_PARAMS,
  unitSeconds: 0.005,
  units: (study) =>
    study.markets.map(({ name }) =>
      splitUnit(study, name, name, study.params.panel.trainFraction, preparedIn("preprocess", name)),
    ),
};
