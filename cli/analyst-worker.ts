// The work that `psf forecast` and `psf backtest` share out among the cores.

import { forecastsOf } from "../lib/evaluation/backtest.ts";
import { firstFit, refitRun } from "../lib/evaluation/refits.ts";
import { latestForecast } from "../lib/forecast/latest.ts";
import { describeError } from "../pipeline/errors.ts";

export const WORK = { latestForecast, firstFit, refitRun, forecastsOf };
export type Work = typeof WORK;

export interface Order {
  name: keyof Work;
  args: unknown[];
  /** Counts the steps of the work, for another thread to show. */
  steps?: Int32Array;
}

export type Reply = { value: unknown } | { error: { name: string; message: string } };

/** The work's last argument is called after each step. An error loses its name between threads, so it travels as data. */
export default function work({ name, args, steps }: Order, redraw?: () => void): Reply {
  const onStep = (): void => {
    if (steps) Atomics.add(steps, 0, 1);
    redraw?.();
  };
  try {
    return { value: Reflect.apply(WORK[name], undefined, [...args, onStep]) };
  } catch (error) {
    return { error: { name: (error as Error).name, message: describeError(error) } };
  }
}
