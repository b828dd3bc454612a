import { availableParallelism } from "node:os";
import { setImmediate as breathe } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { InputError } from "../lib/errors.ts";
import { workerPool } from "../pipeline/pool.ts";
import { packaged } from "../stages/packaged.ts";
import work, { type Order, type Work } from "./analyst-worker.ts";

export interface Workers {
  count: number;
  call<Name extends keyof Work>(name: Name, ...args: Parameters<Work[Name]>): Promise<ReturnType<Work[Name]>>;
  close(): Promise<void>;
}

/** No more threads than there are pieces of work. One piece is done in this thread. */
export function workers(pieces: number, jobs = availableParallelism()): Workers {
  const count = Math.max(1, Math.min(jobs, pieces));
  const pool = workerPool<Order, ReturnType<typeof work>>(
    pathToFileURL(packaged("dist/analyst-worker.js")).href,
    count,
  );
  return {
    count,
    async call(name, ...args) {
      const result = await (count > 1 ? pool.run({ name, args }) : breathe({ name, args }).then(work));
      if ("value" in result) return result.value as never;
      throw new (result.error.name === "InputError" ? InputError : Error)(result.error.message);
    },
    close: pool.close,
  };
}

/** One line on a terminal, redrawn. Elsewhere a line every five seconds. */
export function progressBar(total: number, noun: string): { advance(by: number): void; close(): void } {
  const { stderr } = process;
  let done = 0;
  let shown = stderr.isTTY ? 0 : performance.now();
  const advance = (by: number): void => {
    done += by;
    if (performance.now() - shown < (stderr.isTTY ? 50 : 5000)) return;
    shown = performance.now();
    const bar = `[${"#".repeat((30 * done) / total).padEnd(30)}] ${done}/${total} ${noun}`;
    stderr.write(stderr.isTTY ? `\r\x1b[K${bar}` : `${bar}\n`);
  };
  advance(0);
  return { advance, close: () => void (stderr.isTTY && stderr.write("\r\x1b[K")) };
}
