import { rmSync } from "node:fs";
import { load } from "./cache.ts";
import type { CodeOf } from "./code.ts";
import type { Stage, Unit, Workspace } from "./graph.ts";
import { Ledger } from "./ledger.ts";
import { lockWorkspace } from "./lock.ts";
import type { Pool } from "./pool.ts";
import type { Progress } from "./progress.ts";
import { draftsOf, publish, withdraw } from "./publish.ts";
import type { Job, JobResult } from "./task.ts";

export interface RunOptions {
  workspace: Workspace;
  codeOf: CodeOf;
  pool: Pool<Job, JobResult>;
  progress: Progress;
  /** Stages to run again even where they are cached. */
  force?: string[];
  /** Fill the cache and leave the workspace alone, as a shard does. */
  cacheOnly?: boolean;
}

export interface StageReport {
  name: string;
  ran: number;
  cached: number;
  failed: number;
  /** Not tried, because something before it failed. */
  blocked: number;
  seconds: number;
}

export interface RunReport {
  stages: StageReport[];
  warnings: { stage: string; unit: string; kind: string; message: string; critical: boolean }[];
  errors: { stage: string; unit: string; name: string; message: string }[];
}

/** Every unit starts as soon as those that it reads have finished. */
async function runStage(stage: Stage, ledger: Ledger, options: RunOptions, report: RunReport): Promise<StageReport> {
  const { workspace, pool, progress, force = [] } = options;
  const counts = { name: stage.name, ran: 0, cached: 0, failed: 0, blocked: 0, seconds: 0 };
  const making = new Map<unknown, Promise<void>>();
  const underWay = new Map<string, Promise<JobResult>>();

  const settle = async (unit: Unit): Promise<"ran" | "cached" | "failed" | "blocked"> => {
    await Promise.all(Object.values(unit.inputs).map((input) => making.get(input)));
    const keyed = ledger.keyOf(unit);
    if (!keyed) return "blocked";
    const twin = underWay.get(keyed.key);
    const found = twin || force.includes(stage.name) ? undefined : load(workspace.cache, keyed.key);
    const job = {
      ...keyed,
      cache: workspace.cache,
      task: unit.task,
      args: unit.args,
      outputs: Object.keys(unit.outputs),
    };
    const pending = twin ?? (found ? Promise.resolve({ entry: found.entry }) : pool.run(job));
    underWay.set(keyed.key, pending);
    const result: JobResult = await pending;
    if ("error" in result) {
      report.errors.push({ stage: stage.name, unit: unit.name, ...result.error });
      return "failed";
    }
    ledger.record(unit, result.entry);
    return twin || found ? "cached" : "ran";
  };

  await Promise.all(
    stage.units.map((unit) => {
      const settled = settle(unit).then((outcome) => {
        counts[outcome]++;
        progress.unitDone(stage, outcome === "ran");
      });
      for (const path of Object.values(unit.outputs)) making.set(path, settled);
      return settled;
    }),
  );
  for (const unit of stage.units) {
    for (const warning of ledger.entryOf(unit)?.warnings ?? []) {
      report.warnings.push({ stage: stage.name, unit: unit.name, ...warning, critical: unit.critical ?? false });
    }
  }
  return counts;
}

/** Brings the stages up to date in order, and stops after the first that has a failed unit. */
export async function runStages(stages: Stage[], options: RunOptions): Promise<RunReport> {
  const { workspace, progress, cacheOnly } = options;
  const ledger = new Ledger(options.codeOf);
  const report: RunReport = { stages: [], warnings: [], errors: [] };
  const release = cacheOnly ? undefined : await lockWorkspace(workspace.root, progress.waiting);
  try {
    if (release) rmSync(draftsOf(workspace.root), { recursive: true, force: true });
    for (const stage of stages) {
      const started = performance.now();
      const isBlocked = report.errors.length > 0;
      const counts = isBlocked
        ? { name: stage.name, ran: 0, cached: 0, failed: 0, blocked: stage.units.length, seconds: 0 }
        : await runStage(stage, ledger, options, report);
      if (counts.failed === 0 && counts.blocked > 0 && !isBlocked)
        throw new Error(`A unit of ${stage.name} reads a file that no stage makes.`);
      if (!cacheOnly) (report.errors.length > 0 ? withdraw : publish)(stage, ledger, workspace);
      report.stages.push({ ...counts, seconds: Math.round(performance.now() - started) / 1000 });
      if (!isBlocked) progress.stageDone(report.stages[report.stages.length - 1]);
    }
    return report;
  } finally {
    release?.();
    progress.close();
    await options.pool.close();
  }
}
