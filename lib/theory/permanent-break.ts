// The variance steps from 1 to a new level for good, and λ′ = λ + gain·ψ/J has to learn it.
import { Kernel } from "../numerics/kernel.ts";
import type { Random } from "../numerics/random.ts";
import { addScaled } from "../numerics/statistics.ts";
import { tabulated } from "../numerics/tabulated.ts";
import type { Cell } from "../scoring/cell.ts";
import { tabulatedDriver } from "./geometry.ts";

export interface BreakDesign {
  before: number;
  after: number;
  variance: number;
  gain: number;
  /** The filter has adapted when its mean over `window` post-break days reaches `share` of the new log variance. */
  window: number;
  share: number;
}

/** One entry for each path. */
export interface Adaptation {
  /** The post-break day, counted from 1, on which the filter adapted. One past the last day if it never did. */
  delay: Float64Array;
  /** Σ v* / v + log v − 1 − log v*: twice the Gaussian log risk in excess of the oracle's. */
  excessLoss: Float64Array;
}

/** "updated" scores the state after the day's own return. "forecast" scores the one before it. */
export const BREAK_TIMINGS = ["updated", "forecast"] as const;
export type BreakTiming = (typeof BREAK_TIMINGS)[number];

/** Judges the states that it is shown, one post-break day after another. */
function scorer({ after, variance, window, share }: BreakDesign, paths: number) {
  const [delay, excessLoss, trailing] = [
    new Float64Array(paths).fill(after + 1),
    new Float64Array(paths),
    new Float64Array(paths),
  ];
  const latest = Array.from({ length: window }, () => new Float64Array(paths));
  const reach = 1 / (window * Math.log(variance));
  const see = (day: number, states: Float64Array, losses: Float64Array): void => {
    const oldest = latest[day % window];
    for (let i = 0; i < paths; i++) {
      excessLoss[i] += losses[i];
      if (delay[i] <= after) continue;
      trailing[i] += states[i] - oldest[i];
      oldest[i] = states[i];
      if (day >= window && trailing[i] * reach >= share) delay[i] = day;
    }
  };
  return { delay, excessLoss, see };
}

/** The paths of each cell, side by side and on common innovations. */
export function breakPaths(
  cells: Cell[],
  design: BreakDesign,
  paths: number,
  random: Random,
): Record<BreakTiming, Adaptation>[] {
  const { before, after, gain } = design;
  const target = Math.log(design.variance);
  const loss = tabulated((gap) => Math.expm1(gap) - gap, "excess loss", paths);
  const lossesOf = (states: Float64Array): Float64Array => {
    addScaled(loss.points.fill(target).subarray(0, paths), -1, states);
    return loss.evaluate();
  };
  const runs = cells.map((cell) => ({
    driver: tabulatedDriver(cell, paths),
    states: new Float64Array(paths),
    updated: scorer(design, paths),
    forecast: scorer(design, paths),
  }));
  const kernel = new Kernel();
  const [room] = kernel.layOut(paths + 1);
  const logSquares = room.subarray(0, paths);
  for (let day = 1 - before; day <= after + 1; day++) {
    random.normals(logSquares);
    kernel.run.logSquaresAll(room.byteOffset, room.byteOffset, paths, day > 0 ? target : 0);
    for (const { driver, states, updated, forecast } of runs) {
      // The state that forecasts this day is the one that the day before updated.
      if (day > 0) {
        const losses = lossesOf(states);
        if (day <= after) forecast.see(day, states, losses);
        if (day > 1) updated.see(day - 1, states, losses);
      }
      driver.points.set(logSquares);
      addScaled(driver.points.subarray(0, paths), -1, states);
      addScaled(states, gain, driver.evaluate());
    }
  }
  return runs.map(({ updated, forecast }) => ({ updated, forecast }));
}
