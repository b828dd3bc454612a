import type { Results } from "../results.ts";
import type { Estimate } from "./marks.ts";

/** The result under a key as a point, or nothing if the run lacks it. */
export function pointAt({ number }: Results, key: string, series: string, x: number): Estimate[] {
  const y = number(key);
  return y === undefined ? [] : [{ series, x, y, error: number(`${key}/mcse`) ?? 0 }];
}
