// Each scenario is some models walked through the test days of one sample's markets.
import { SAMPLES, type SampleName } from "../../exhibits/beyond/design.ts";
import { CELLS } from "../../lib/scoring/names.ts";
import type { Params } from "../params/schema.ts";

export interface Scenario {
  /** The start of its keys. */
  key: string;
  sample: SampleName;
  models: string[];
  /** The days between fits. With 0 there is only the first. */
  refit: number;
  /** The share of closes that are wrong. */
  printRate: number;
  /** Every model is tested against each of these. */
  references: string[];
  /** Groups that get a Model Confidence Set of their own, beside that of all the models. */
  groups: Record<string, string[]>;
}

const distinct = (...names: string[]): string[] => [...new Set(names)];

export function modelsOf({ steps, benchmarks, rivals, prints }: Params["beyond"]) {
  const candidate = steps[steps.length - 1];
  const full = CELLS.map((cell) => `${cell}+all`);
  return {
    candidate,
    cells: [...CELLS] as string[],
    full,
    all: distinct(...CELLS, ...steps.slice(0, -1), ...full, candidate, ...benchmarks, ...rivals),
    refitted: distinct(steps[0], candidate, ...rivals),
    misprinted: distinct(...prints.models, candidate, benchmarks[0], ...rivals),
  };
}

export function scenariosOf(design: Params["beyond"]): Scenario[] {
  const { candidate, cells, full, all, refitted, misprinted } = modelsOf(design);
  const usual = { refit: 0, printRate: 0, references: [candidate], groups: {} };
  return [
    ...SAMPLES.flatMap((sample) => [
      {
        ...usual,
        key: sample,
        sample,
        models: all,
        references: distinct(candidate, design.benchmarks[0]),
        groups: { cells, full },
      },
      { ...usual, key: `${sample}/yearly`, sample, models: refitted, refit: design.refit },
    ]),
    ...[0, ...design.prints.rates].map((printRate) => ({
      ...usual,
      key: `prints/${printRate}`,
      sample: SAMPLES[0],
      models: misprinted,
      references: misprinted,
      printRate,
    })),
  ];
}
