// Each model of a comparison, fitted and brought to one shape.
import { type Fit, fitFilter } from "../filter/fit.ts";
import { fitModel, type ModelFit, type ModelOptions } from "../filter/fit-model.ts";
import { filterOf, runFilter } from "../filter/fitted.ts";
import { asFilter, type Dynamics, type Filter, filterDynamics, garchDynamics } from "../filter/forecast.ts";
import { ewma, fitGarch, type Garch, garchPath } from "../filter/garch.ts";
import { describeFailures, explainFailures, type GateFailure } from "../filter/gates.ts";
import { openingVariance } from "../filter/models/ewma.ts";
import { filterPath } from "../filter/recursion.ts";
import { NO_BANDWIDTH } from "../scoring/bandwidth.ts";
import { makeCell, type Tuning } from "../scoring/cells.ts";
import { gaussian } from "../scoring/densities/gaussian.ts";
import { CELLS, type CellName, GARCH_MODELS, GARCH_NAMES, splitName } from "../scoring/names.ts";

/** An accepted model: its log variance on each day and on the day after the last, and its state on that day. */
export interface Running {
  path: Float64Array;
  filter: Filter;
  state: number[];
}

export interface Candidate<Estimates> {
  name: string;
  estimates: Estimates;
  /** Why it gives no forecasts, if it gives none: in the gates' terms, and in plain words. */
  reason: string | null;
  explanation: string | null;
  accepted?: Running;
}

/** Far beyond any real variance, and still short of overflow. */
const LARGEST_STATE = 600;
const OVERFLOW: GateFailure = { gate: "finite", reason: "its variance overflows or vanishes on some day" };

function candidate<T>(name: string, estimates: T, failures: GateFailure[], run: () => Running): Candidate<T> {
  const accepted = failures.length === 0 ? run() : undefined;
  if (accepted?.path.every((lambda) => Math.abs(lambda) < LARGEST_STATE))
    return { name, estimates, reason: null, explanation: null, accepted };
  const all = accepted ? [OVERFLOW] : failures;
  return { name, estimates, reason: describeFailures(all), explanation: explainFailures(all) };
}

const running = (dynamics: Dynamics, path: Float64Array): Running => ({
  path,
  filter: asFilter(dynamics),
  state: [path[path.length - 1]],
});

/** The coefficients are null for a cell that could not be fitted at all. */
export type CellEstimates = { cell: string } & { [K in "omega" | "phi" | "alpha"]: number | null } & Pick<
    Fit,
    "se" | "seCovered" | "seNote"
  >;

export function cellCandidate(
  name: CellName,
  returns: Float64Array,
  train: number,
  tuning: Tuning,
): Candidate<CellEstimates> {
  if (tuning.bandwidth === 0 && CELLS.includes(name) && splitName(name)[1] === "M") {
    const estimates = {
      cell: name,
      omega: null,
      phi: null,
      alpha: null,
      se: null,
      seCovered: false,
      seNote: "unavailable: there is no fit",
    };
    return { name, estimates, reason: NO_BANDWIDTH, explanation: NO_BANDWIDTH };
  }
  const cell = makeCell(name, tuning);
  const fit = fitFilter(returns.subarray(0, train), cell);
  const { omega, phi, alpha, se, seCovered, seNote } = fit;
  const estimates = { cell: name, omega, phi, alpha, se, seCovered, seNote };
  const found = candidate(name, estimates, fit.failures, () =>
    running(filterDynamics(cell, fit), filterPath(returns, cell, fit)),
  );
  if (found.accepted || phi < 0.9999) return found;
  return {
    ...found,
    explanation: `its persistence φ reaches 1, which the paper's design does not allow. --model ${name} accepts that`,
  };
}

export type BenchmarkEstimates = { model: string } & Omit<Garch, "firstVariance">;

export function benchmarkCandidates(
  returns: Float64Array,
  train: number,
  tuning: Tuning,
): Candidate<BenchmarkEstimates>[] {
  const fitted = GARCH_NAMES.map((model) => {
    const { density } = makeCell(`${GARCH_MODELS[model]}-L`, tuning);
    return { model, density, ...fitGarch(returns.subarray(0, train), density) };
  });
  const smoothing = {
    model: "EWMA",
    density: gaussian,
    failures: [],
    ...ewma(returns),
    firstVariance: openingVariance(returns, train),
  };
  return [...fitted, smoothing].map((garch) => {
    const { model, omega, a, b, density, failures } = garch;
    return candidate(model, { model, omega, a, b }, failures, () =>
      running(garchDynamics(density, garch), garchPath(returns, garch)),
    );
  });
}

/** Its `state` is that at the end of training. */
export function modelCandidate(
  name: string,
  series: Float64Array,
  train: number,
  options: ModelOptions,
): Candidate<ModelFit> {
  const fit = fitModel(series.subarray(0, train), name, options);
  if (!fit.accepted) return { name, estimates: fit, reason: fit.reason, explanation: fit.reason };
  const filter = filterOf(fit);
  return candidate(name, fit, [], () => ({ filter, ...runFilter(filter, series, filter.first) }));
}
