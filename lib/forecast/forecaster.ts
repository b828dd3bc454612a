// What the forecaster and the evaluator ask of any fit, be it of one series or a DCC.

import { isDcc } from "../estimation/dcc.ts";
import type { Estimates } from "../estimation/fit.ts";
import { daysBetween, type Observed } from "../models/observed.ts";
import { filterOf } from "../models/parameters.ts";
import type { Density } from "../scoring/density.ts";
import { dccSimulation, runDcc } from "./dcc.ts";
import { filterSimulation, type Simulation } from "./horizon.ts";

export interface Run<Fit> {
  density: Density;
  mean: number;
  /** The log variance of each day, and of the day after the last. */
  path: Float64Array;
  /** With its state at the end. */
  fit: Fit;
}

/** Filters the days that follow those that the fit has seen. */
export function runOn<Fit extends Estimates>(fit: Fit, data: Observed): Run<Fit> {
  if (isDcc(fit)) {
    const run = runDcc(fit, data.book ?? []);
    return { ...run, fit: { ...fit, ...run.fit } };
  }
  const filter = filterOf(fit);
  const { path, state } = filter.run(data);
  return { density: filter.density, mean: fit.mean, path, fit: { ...fit, state } };
}

/** `history` is the days that the fit has seen. */
export function simulationOf(fit: Estimates, history: Observed): Simulation & { mean: number } {
  const { density, mean, path } = runOn(fit, daysBetween(history, 0, 0));
  if (isDcc(fit)) return { mean, ...dccSimulation(fit, history.book ?? [], { density, logVariance: path[0] }) };
  const filter = filterOf(fit, history);
  return { mean, ...filterSimulation(filter, filter.state) };
}
