import { type Moments, mergeMoments, momentsOf, standardError } from "../lib/numerics/moments.ts";
import { fromArrow, toArrow } from "../pipeline/arrow.ts";
import type { Inputs } from "../pipeline/task.ts";
import { withError } from "./findings.ts";

/** What a chunk of replications leaves: the count, mean and variance of each quantity. As a file it is Arrow. */
export class Tallies {
  private readonly moments = new Map<string, Moments>();

  /** All the chunks among a task's inputs, taken one at a time. */
  static merged(inputs: Inputs): Tallies {
    const tallies = new Tallies();
    for (const chunk of inputs.names) {
      const table = fromArrow(inputs.bytes(chunk));
      const [count, mean, variance] = ["count", "mean", "variance"].map(table.numbers);
      for (const [i, name] of table.texts("name").entries()) {
        tallies.merge(name, { count: count[i], mean: mean[i], variance: variance[i] });
      }
    }
    return tallies;
  }

  merge(name: string, moments: Moments): void {
    const before = this.moments.get(name);
    if (moments.count > 0) this.moments.set(name, before ? mergeMoments([before, moments]) : moments);
  }

  add(name: string, values: ArrayLike<number>): void {
    this.merge(name, momentsOf(values));
  }

  get = (name: string): Moments => this.moments.get(name) ?? momentsOf([]);

  /** A mean with its Monte Carlo standard error, as findings under `key`. */
  estimate = (name: string, key = name): Record<string, number> =>
    withError(key, this.get(name).mean, standardError(this.get(name)));

  toArrow(): Uint8Array {
    const column = (field: keyof Moments): Float64Array => Float64Array.from(this.moments.values(), (m) => m[field]);
    return toArrow({
      name: [...this.moments.keys()],
      count: column("count"),
      mean: column("mean"),
      variance: column("variance"),
    });
  }
}
