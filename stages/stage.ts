import type { Unit } from "../pipeline/graph.ts";
import type { Study } from "./study.ts";
import type { ArgsOf, TaskName } from "./tasks.ts";

export interface StageDefinition {
  name: string;
  about: string;
  needs: readonly string[];
  /** The entries of params.yaml that it reads, by dotted path. "seed" is among them if it draws. */
  params: readonly string[];
  /** Roughly its time in the paper's study, per unit. It only shapes the estimate of time left. */
  unitSeconds: number;
  /** It runs only when named. */
  optional?: boolean;
  units(study: Study): Unit[];
}

/** A unit, with its arguments checked against its task's. */
export const unit = <T extends TaskName>(
  task: T,
  name: string,
  work: { args: ArgsOf<T> } & Partial<Pick<Unit, "inputs" | "collects" | "critical">> & Pick<Unit, "outputs">,
): Unit => ({ name, task: `stages/${task}.ts`, inputs: {}, ...work });

/** The named output of each unit, as inputs that go by the units' names. */
export const outputsOf = (units: Unit[], output: string): Record<string, string> =>
  Object.fromEntries(units.map((made) => [made.name, made.outputs[output]]));
