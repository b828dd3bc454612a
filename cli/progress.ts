import { duration } from "../pipeline/progress.ts";

export interface ProgressBar {
  /** The count, which workers can add to. */
  steps: Int32Array;
  advance(by?: number): void;
  /** Counts a step that took no time, and so says nothing of the time left. */
  skip(): void;
  /** For work that is found as it goes. */
  extend(by: number): void;
  close(): void;
}

/** One line on a terminal, redrawn. Elsewhere a line every two seconds. */
export function progressBar(firstTotal: number, noun: string): ProgressBar {
  const { stderr } = process;
  const steps = new Int32Array(new SharedArrayBuffer(4));
  let total = firstTotal;
  let shown = { at: stderr.isTTY ? 0 : performance.now(), done: -1 };
  const started = performance.now();
  let skipped = 0;
  const timeLeft = (done: number): string => {
    const seconds = (performance.now() - started) / 1000;
    return seconds > 1 && done > skipped && done < total
      ? `, about ${duration((seconds * (total - done)) / (done - skipped))} left`
      : "";
  };
  const advance = (by = 1): void => {
    const done = Atomics.add(steps, 0, by) + by;
    if (total === 0 || done === shown.done || performance.now() - shown.at < (stderr.isTTY ? 50 : 2000)) return;
    shown = { at: performance.now(), done };
    const bar = `[${"#".repeat(30 * Math.min(1, done / total)).padEnd(30)}] ${done}/${total} ${noun}${timeLeft(done)}`;
    stderr.write(stderr.isTTY ? `\r\x1b[K${bar}` : `${bar}\n`);
  };
  const timer = setInterval(() => advance(0), 100).unref();
  return {
    steps,
    advance,
    skip() {
      skipped++;
      advance();
    },
    extend(by) {
      total += by;
    },
    close() {
      clearInterval(timer);
      if (stderr.isTTY) stderr.write("\r\x1b[K");
    },
  };
}
