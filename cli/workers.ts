import { availableParallelism } from "node:os";
import { setImmediate as breathe } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { InputError } from "../lib/errors.ts";
import { workerPool } from "../pipeline/pool.ts";
import { packaged } from "../stages/packaged.ts";
import work, { type Order, type Reply, type Work } from "./analyst-worker.ts";
import type { ProgressBar } from "./progress.ts";

export interface Workers {
  count: number;
  call<Name extends keyof Work>(name: Name, ...args: Parameters<Work[Name]>): Promise<ReturnType<Work[Name]>>;
  close(): Promise<void>;
}

/** No more threads than there are pieces of work. One piece is done in this thread. `progress` counts their steps. */
export function workers(pieces: number, jobs = availableParallelism(), progress?: ProgressBar): Workers {
  const count = Math.max(1, Math.min(jobs, pieces));
  const pool = workerPool<Order, Reply>(pathToFileURL(packaged("dist/analyst-worker.js")).href, count);
  return {
    count,
    async call(name, ...args) {
      const order = { name, args, steps: progress?.steps };
      const result = await (count > 1
        ? pool.run(order)
        : breathe().then(() => work(order, () => progress?.advance(0))));
      if ("value" in result) return result.value as never;
      throw new (result.error.name === "InputError" ? InputError : Error)(result.error.message);
    },
    close: pool.close,
  };
}
