import type { Piscina } from "piscina";

export interface Pool<Job, Result> {
  run(job: Job): Promise<Result | { error: { name: string; message: string } }>;
  close(): Promise<void>;
}

/**
 * With every core busy, the threads that optimise code and collect garbage take their time from the workers. Optimising
 * only what is very hot makes the fits a third quicker. These flags are those of Node 20's engine, and change no result.
 */
async function quietenEngine(): Promise<void> {
  if (!process.versions.v8.startsWith("11.")) return;
  const { setFlagsFromString } = await import("node:v8");
  for (const flag of ["--interrupt-budget=2000000", "--no-parallel-scavenge"]) setFlagsFromString(flag);
}

/** Worker threads, started by the first job: a run with nothing to do pays for none. */
export function workerPool<Job, Result>(workerUrl: string, jobs: number): Pool<Job, Result> {
  let started: Promise<Piscina<Job, Result>> | undefined;
  const start = async (): Promise<Piscina<Job, Result>> => {
    const { Piscina } = await import("piscina");
    await quietenEngine();
    const pool = new Piscina<Job, Result>({
      filename: workerUrl,
      minThreads: jobs,
      maxThreads: jobs,
      recordTiming: false,
    });
    // A crash reaches the job that it broke. One between jobs breaks nothing, and the thread is replaced.
    return pool.on("error", () => undefined);
  };
  return {
    async run(job) {
      started ??= start();
      try {
        return await (await started).run(job);
      } catch (error) {
        const message = `Its worker crashed (${(error as Error).message}). Finished units are kept: run again, with fewer --jobs if memory is short.`;
        return { error: { name: "Error", message } };
      }
    },
    close: async () => (await started)?.destroy(),
  };
}
