import type { Stage } from "../../pipeline/graph.ts";
import { reference } from "../packaged.ts";
import type { Params } from "../params/schema.ts";
import { type StageDefinition, unit } from "../stage.ts";
import type { Grids } from "./conclusion.ts";

/** Every output of this name that the stages make, as inputs that go by their paths. */
export const everyOutput = (stages: Stage[], name: string): Record<string, string> =>
  Object.fromEntries(
    stages.flatMap(({ units }) =>
      units.flatMap(({ outputs }) => (outputs[name] ? [[outputs[name], outputs[name]]] : [])),
    ),
  );

export const verifyOutputs = (folder: string) => ({
  results: `${folder}/results.csv`,
  notes: `${folder}/notes.csv`,
  verdicts: `${folder}/verify.csv`,
  conclusions: `${folder}/conclusions.csv`,
  metrics: `${folder}/metrics.json`,
});

export const gridsOf = (params: Params): Grids => ({
  robustness: params.robustness,
  pairs: params.bootstrap.pairs,
  varLevel: params.evaluation.varLevels[0],
  largestShock: Math.max(...params.events.injection.sizes),
});

export const verify: StageDefinition = {
  name: "verify",
  about: "Every result in one file, compared with the paper number by number",
  needs: [
    "download",
    "evaluate",
    "bootstrap",
    "mcs",
    "robustness",
    "events",
    "geometry",
    "contamination",
    "limits",
    "stress",
  ],
  params: ["robustness", "bootstrap.pairs", "evaluation.varLevels", "events.equityTicker", "events.injection.sizes"],
  unitSeconds: 0.15,
  units: ({ earlier, outputs, markets, params }) => [
    unit("verify/collect", "the comparison", {
      args: {
        markets: markets.map(({ name }) => name),
        ...gridsOf(params),
        equity: markets.find(({ ticker }) => ticker === params.events.equityTicker)?.name,
      },
      inputs: {
        paper: reference("paper-values.csv"),
        fingerprints: reference("fingerprints.csv"),
        ...everyOutput(earlier, "results"),
      },
      outputs: verifyOutputs(outputs),
      collects: true,
    }),
  ],
};
