import type { ReadOptions } from "../lib/quotes/series.ts";
import type { Source, Stage, Unit } from "../pipeline/graph.ts";
import type { Params } from "./params/schema.ts";
import type { ArgsOf, TaskName } from "./tasks.ts";

export interface Market {
  name: string;
  ticker: string;
  source: Source;
}

/** The quotes that a run has to hand. */
export interface Quotes {
  markets: Market[];
  baht?: Source;
  /** The bundled S&P 500 sample stands in for the panel. */
  isSample: boolean;
  read: ReadOptions;
}

/** All that a stage may look at in order to list its work. */
export interface Study extends Quotes {
  params: Params;
  /** The folders of the results and the manifests. */
  outputs: string;
  manifests: string;
  /** The stages that this one needs, directly or not, in order. */
  earlier: Stage[];
}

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

/** A design's replications in chunks. A chunk does not know the total, so raising that keeps the earlier chunks. */
export function chunksOf<T extends { replications: number; chunk: number }>({ replications, chunk, ...design }: T) {
  return Array.from({ length: Math.ceil(replications / chunk) }, (_, i) => ({
    design,
    first: i * chunk,
    count: Math.min(chunk, replications - i * chunk),
  }));
}

/** What the task of a chunk is given. */
export type Chunk<T> = { design: Omit<T, "replications" | "chunk">; first: number; count: number; seed: number };
