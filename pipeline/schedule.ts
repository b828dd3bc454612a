import { type Entry, findEntry } from "./cache.ts";
import type { CodeOf } from "./code.ts";
import type { Stage, Unit } from "./graph.ts";
import { Ledger } from "./ledger.ts";
import type { Pool } from "./pool.ts";
import type { Job, JobResult } from "./task.ts";

export interface EngineOptions {
  cache: string;
  codeOf: CodeOf;
  pool: Pool<Job, JobResult>;
}

/** A few studies' worth. */
const MOST_REMEMBERED = 4000;

/** The cache and the workers, which any number of schedules can share. Work that several ask for is done once. */
export class Engine {
  readonly options: EngineOptions;
  /** The latest keys that were asked for, finished or not. */
  private readonly known = new Map<string, Promise<JobResult | undefined>>();

  constructor(options: EngineOptions) {
    this.options = options;
  }

  /** Undefined if the job was called off while it waited. */
  async obtain(
    job: Omit<Job, "cache">,
    turn: { rank: number; isWanted(): boolean; force: boolean },
  ): Promise<(JobResult & { ran: boolean }) | undefined> {
    const { cache, pool } = this.options;
    const twin = this.known.get(job.key);
    const found = twin || turn.force ? undefined : findEntry(cache, job.key);
    const pending =
      twin ?? (found ? Promise.resolve({ entry: found }) : pool.runInTurn({ ...job, cache }, turn.rank, turn.isWanted));
    this.known.delete(job.key);
    this.known.set(job.key, pending);
    if (this.known.size > MOST_REMEMBERED) this.known.delete(this.known.keys().next().value as string);
    const result = await pending;
    if (result) return { ...result, ran: !twin && !found };
    if (this.known.get(job.key) === pending) this.known.delete(job.key);
    // If it was called off for the sake of a twin, this unit is still wanted.
    return twin && turn.isWanted() ? this.obtain(job, turn) : undefined;
  }
}

export type UnitOutcome = "ran" | "cached" | "failed" | "blocked";

export interface ScheduleOptions {
  /** Stages to run again even where they are cached. */
  force?: string[];
  onUnit?(stage: Stage, outcome: UnitOutcome): void;
}

/** One pass over the stages. A unit starts as soon as what it reads is ready, whichever stage makes that. */
export class Schedule {
  readonly ledger: Ledger;
  private readonly engine: Engine;
  private readonly options: ScheduleOptions;
  /** What each path is waiting for. */
  readonly making = new Map<unknown, Promise<unknown>>();
  readonly errors = new Map<Unit, { name: string; message: string }>();
  /** The place of the first stage with a failed unit. No work of a later one is begun. */
  firstFailed = Infinity;

  constructor(engine: Engine, options: ScheduleOptions) {
    this.engine = engine;
    this.options = options;
    this.ledger = new Ledger(engine.options.codeOf);
  }

  private async settle(unit: Unit, stage: Stage, place: number): Promise<UnitOutcome> {
    await Promise.all(Object.values(unit.inputs).map((input) => this.making.get(input)));
    const isWanted = (): boolean => place <= this.firstFailed;
    const keyed = isWanted() && this.ledger.keyOf(unit);
    if (!keyed) return "blocked";
    const job = { ...keyed, task: unit.task, args: unit.args, outputs: Object.keys(unit.outputs) };
    const force = this.options.force?.includes(stage.name) ?? false;
    const result = await this.engine.obtain(job, { rank: place, isWanted, force });
    if (!result) return "blocked";
    if ("error" in result) {
      this.errors.set(unit, result.error);
      this.firstFailed = Math.min(this.firstFailed, place);
      return "failed";
    }
    this.ledger.record(unit, result.entry);
    return result.ran ? "ran" : "cached";
  }

  start(stage: Stage, place: number): Promise<UnitOutcome[]> {
    const outcomes = stage.units.map((unit) => {
      const settled = this.settle(unit, stage, place).then((outcome) => {
        this.options.onUnit?.(stage, outcome);
        return outcome;
      });
      for (const path of Object.values(unit.outputs)) this.making.set(path, settled);
      return settled;
    });
    return Promise.all(outcomes);
  }
}

export type Computed = { ran: number } & ({ entry: Entry } | { error: string });

/** Fills the cache with the stages' units, and publishes nothing. It gives the last unit's entry, or the first failure. */
export async function compute(stages: Stage[], engine: Engine): Promise<Computed> {
  const schedule = new Schedule(engine, {});
  const outcomes = await Promise.all(stages.map((stage, place) => schedule.start(stage, place)));
  const ran = outcomes.flat().filter((outcome) => outcome === "ran").length;
  const units = stages.flatMap((stage) => stage.units.map((unit) => ({ stage, unit })));
  const failed = units.find(({ unit }) => schedule.errors.has(unit));
  if (failed)
    return { ran, error: `${failed.stage.name}, ${failed.unit.name}: ${schedule.errors.get(failed.unit)?.message}` };
  return { ran, entry: schedule.ledger.entryOf(units[units.length - 1].unit) as Entry };
}
