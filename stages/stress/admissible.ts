import { variance } from "../../lib/numerics/statistics.ts";
import { fitCell } from "../../lib/paper/cells.ts";
import { paperPath } from "../../lib/paper/filter.ts";
import { medianBandwidth } from "../../lib/scoring/bandwidth.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import type { CellName } from "../../lib/scoring/names.ts";
import type { Params } from "../params/schema.ts";

export interface StressDesign extends Omit<Params["stress"], "heavyTails" | "jumps" | "break"> {
  seed: number;
  generator: Params["generator"];
  model: Params["model"];
  estimation: Params["estimation"];
}

export interface Tracked {
  /** The log variance over the days after training. */
  path: Float64Array;
  /** "admissible", or the first thing that is wrong. */
  status: string;
  /** On how many of those days the path is beyond the bound. It is never clipped. */
  crossings: number;
}

/** A path that does not move has no correlation with anything. */
export const isFlat = (path: Float64Array): boolean => !(variance(path) > 1e-10);

/** Fits a cell on the first `train` returns, and gives the way to run it over these or other returns. */
export function fitted(
  name: CellName,
  returns: Float64Array,
  train: number,
  design: StressDesign,
): (over: Float64Array) => Tracked {
  const training = returns.subarray(0, train);
  const { model } = design;
  const bandwidth = medianBandwidth(training, model.bandwidthPoints, model.bandwidthIndices);
  const cell = makeCell(name, { ...model, bandwidth });
  // These designs have no gate on the agreement of the starts.
  const gates = { ...design.estimation.gates, maxStartGap: Infinity };
  const fit = fitCell(training, cell, { starts: design.estimation.starts, gates, unit: 1 });
  return (over) => {
    const path = paperPath(over, cell, fit).subarray(train, over.length);
    const crossings = path.filter((lambda) => !(Math.abs(lambda) <= design.pathBound)).length;
    const troubles = {
      ...Object.fromEntries(fit.failures.map(({ gate }) => [gate === "finite" ? "non-finite state" : gate, true])),
      ...(!path.every(Number.isFinite) && { "non-finite state": true }),
      "path bound": crossings > 0,
      "undefined estimand": isFlat(path),
    };
    return { path, crossings, status: Object.entries(troubles).find(([, found]) => found)?.[0] ?? "admissible" };
  };
}

/** Whether moments of the path can be taken without overflow. */
export const isMeasurable = ({ path }: Tracked): boolean => path.every((lambda) => Math.abs(lambda) < 1e100);
