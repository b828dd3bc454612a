import { type BootstrapDesign, bootstrapError, compareMeans, type Resampled } from "../../lib/inference/bootstrap.ts";
import type { McsStatistic } from "../../lib/inference/mcs.ts";
import { fromArrow } from "../../pipeline/arrow.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { resamplePanel } from "../evaluate/days.ts";
import { Findings, sampledError, sampledP } from "../findings.ts";
import { putSet } from "../mcs/sets.ts";
import type { Params } from "../params/schema.ts";
import { MEASURES } from "./market.ts";
import type { Scenario } from "./scenarios.ts";

interface Args extends Pick<Scenario, "key" | "models" | "references" | "groups"> {
  design: BootstrapDesign;
  levels: Params["beyond"]["levels"];
  set: { level: number; statistic: McsStatistic };
}

/** Means with equal weight on each market. A model that is rejected in some has their count, and no mean. */
export default function panel({ key, models, references, groups, design, levels, set }: Args, all: Inputs): Outcome {
  // A market that lacks what the scenario needs has no days.
  const inputs = {
    ...all,
    names: all.names.filter((market) => fromArrow(all.bytes(market)).numbers("date").length > 0),
  };
  if (inputs.names.length === 0) return { files: { results: new Findings().put(key, { markets: 0 }).toCsv() } };
  const names = { qlike: "qlike", log: "log", fz0: `fz0/${levels.tail}`, hit: `coverage/${levels.coverage}` };
  const { means } = resamplePanel(
    inputs,
    models.flatMap((model) => MEASURES.map((measure) => `${model}/${measure}`)),
    design,
  );
  const tables = inputs.names.map((market) => fromArrow(inputs.bytes(market)));
  const findings = new Findings().put(key, { markets: tables.length });
  for (const model of models)
    findings.put(`${key}/${model}`, { rejected: tables.filter((days) => !days.has(`${model}/qlike`)).length });

  const whole = models.filter((model) => means.has(`${model}/qlike`));
  for (const measure of MEASURES) {
    const name = names[measure];
    const meanOf = (model: string): Resampled => means.get(`${model}/${measure}`)?.[0] as Resampled;
    for (const model of whole) {
      findings.put(`${key}/${model}`, {
        [name]: meanOf(model).estimate,
        ...sampledError(`${name}/se`, bootstrapError(meanOf(model)), design.draws),
      });
    }
    if (measure === "hit") continue;
    for (const reference of references.filter((model) => whole.includes(model))) {
      for (const model of whole.filter((other) => other !== reference)) {
        const { mean, se, p } = compareMeans(meanOf(model), meanOf(reference));
        findings.put(`${key}/${model}/versus/${reference}/${name}`, {
          mean,
          ...sampledError("se", se, design.draws),
          ...sampledP("p", p, design.draws),
        });
      }
    }
    for (const [group, members] of Object.entries({ all: models, ...groups })) {
      const present = members.filter((model) => whole.includes(model));
      putSet(findings, `${key}/mcs/${group}/${name}`, present, present.map(meanOf), set);
    }
  }
  return { files: { results: findings.toCsv() } };
}
