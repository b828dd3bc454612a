// The work that `psf forecast` and `psf backtest` share out among the cores.
import { outlook } from "../lib/backtest/outlook.ts";
import { firstFit, refitRun } from "../lib/backtest/refits.ts";

export const WORK = { outlook, firstFit, refitRun };
export type Work = typeof WORK;

export interface Order {
  name: keyof Work;
  args: unknown[];
}

/** An error loses its name between threads, so it travels as data. */
export default function work({ name, args }: Order): { value: unknown } | { error: { name: string; message: string } } {
  try {
    return { value: Reflect.apply(WORK[name], undefined, args) };
  } catch (error) {
    const { name, message, stack } = error as Error;
    return { error: { name, message: name === "InputError" ? message : String(stack) } };
  }
}
