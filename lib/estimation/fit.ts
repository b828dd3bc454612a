import { demand, demandObject, quoted } from "../errors.ts";
import { type ResidualTests, residualTests } from "../inference/residuals.ts";
import type { Named, Point } from "../models/model.ts";
import { parseModel, SHAPE_OPTIONS, type Specification, specify, without } from "../models/names.ts";
import { cellFor, estimateNames, filterOf, type ModelParameters } from "../models/parameters.ts";
import { studentLogScore } from "../models/rule-formulas.ts";
import { dot, less, mean, type Numbers, sum } from "../numerics/statistics.ts";
import { medianBandwidth, NO_BANDWIDTH } from "../scoring/bandwidth.ts";
import { residual } from "../scoring/cell.ts";
import { DEFAULT_TUNING, makeCell, type Tuning } from "../scoring/cells.ts";
import type { Density } from "../scoring/density.ts";
import { explainFailures } from "./gates.ts";
import { type Optimum, type Sample, sampleUnder } from "./objective.ts";
import { demandFittable } from "./sample.ts";
import { search } from "./search.ts";

export const MEANS = ["constant", "zero"] as const;

export interface ModelOptions extends Tuning {
  /** "constant", the default, takes the sample's mean out. */
  mean?: (typeof MEANS)[number];
}

/** A model's estimates on one sample. One that is not accepted has the best that were found, and a reason. */
export interface Estimates extends Required<ModelParameters> {
  accepted: boolean;
  reason: string | null;
  /** The estimates that lie on a bound of their range. */
  onBound: string[];
}

/** Plain data, which JSON can carry. */
export interface ModelFit extends Estimates {
  formatVersion: number;
  /** How many returns it was fitted on. */
  observations: number;
  /** The sum over those, with all its constants. It is null only for a rejected fit whose path overflows. */
  logLikelihood: number | null;
  aic: number | null;
  bic: number | null;
  /** The mean score under the model's own rule. */
  score: number | null;
  /** HAC sandwich standard errors. An estimate on a bound has null, and so has every estimate of a rejected fit. */
  se: Record<string, number | null>;
  seNote: string | null;
  residuals: ResidualTests | null;
}

export const FIT_FORMAT = 1;

/** Where the searches of an earlier fit ended, for the next to start from. */
export interface WarmStart {
  dynamics: Point;
  shape?: Point;
}

export function demandModelOptions(options: ModelOptions): void {
  demandObject(options, "The options");
  demand(MEANS.includes(options.mean ?? "constant"), `The mean is "constant" or "zero", not ${quoted(options.mean)}.`);
  makeCell("T-DP", options);
}

const estimatesAt = ({ base, options }: Specification, coefficients: Named<number>): Named<number> =>
  base.model(options).toEstimates?.(coefficients) ?? coefficients;

/** By the delta method, with the estimates' slopes in the coefficients by differences. */
function errorsOf(specification: Specification, optimum: Optimum): Named<number | null> {
  const { coefficients, covariance = [], onBound } = optimum;
  const slopesOf = (estimate: string): number[] =>
    Object.entries(coefficients).map(([name, value], i) => {
      const step = 1e-5 * Math.sqrt(Math.max(0, covariance[i]?.[i] ?? 0));
      const at = (by: number): number => estimatesAt(specification, { ...coefficients, [name]: value + by })[estimate];
      return step > 0 ? (at(step) - at(-step)) / (2 * step) : 0;
    });
  const errors = Object.keys(estimatesAt(specification, coefficients)).map((estimate) => {
    const slopes = slopesOf(estimate);
    const variance = sum(covariance.map((row, i) => slopes[i] * dot(row, slopes)));
    return [estimate, (!onBound.includes(estimate) && Math.sqrt(variance)) || null];
  });
  return Object.fromEntries(errors);
}

function borrowedFailure(shaped?: Optimum): string | null {
  const reason = explainFailures(shaped?.failures ?? []);
  return reason && `it takes its shape from the log-score fit, which is rejected: ${reason}`;
}

/** Under the log score everything is estimated together. Under another rule the shape comes from the log-score fit. */
export function estimateModel(
  series: Float64Array,
  specification: Specification,
  options: ModelOptions & { bandwidthPoints?: number; bandwidthIndices?: "floor" | "round" },
  { warmStart, standardErrors }: { warmStart?: WarmStart; standardErrors?: boolean } = {},
) {
  demandFittable(series);
  const { base } = specification;
  const { nu = DEFAULT_TUNING.nu, beta = DEFAULT_TUNING.beta } = options;
  const centre = options.mean === "zero" ? 0 : mean(series);
  const returns = less(series, centre);
  const gap =
    base.rule === "M"
      ? (options.bandwidth ?? medianBandwidth(returns, options.bandwidthPoints, options.bandwidthIndices))
      : undefined;
  const bandwidth = gap === 0 ? 1 : gap;
  const tuning = {
    ...(base.density === "T" && !specification.options.includes("nu") && { nu }),
    ...(base.rule === "DP" && { beta }),
    ...(bandwidth && { bandwidth }),
  };

  const days = { y: returns };
  const solve = (own: Specification, sample: Sample, part: keyof WarmStart): Optimum =>
    search(own, sample, { nu, standardErrors, warmStart: warmStart && (warmStart[part] ?? {}) });
  const underLog = (own: Specification, part: keyof WarmStart): Optimum =>
    solve(own, sampleUnder(cellFor(own, {}, { nu }), days, base.density === "T" ? studentLogScore() : undefined), part);
  const shapeOptions = specification.options.filter((option) => SHAPE_OPTIONS.includes(option));
  const borrowsShape = base.rule !== "L" && shapeOptions.length > 0;
  const shaped = borrowsShape ? underLog(specify(parseModel("T-L").base, specification.options), "shape") : undefined;
  const shape = Object.fromEntries(shapeOptions.map((name) => [name, shaped?.coefficients[name] ?? 0]));
  const underOwnRule = (): Optimum =>
    solve(without(specification, SHAPE_OPTIONS), sampleUnder(cellFor(specification, shape, tuning), days), "dynamics");
  const optimum = base.rule === "L" ? underLog(specification, "dynamics") : underOwnRule();

  const all = { ...shape, ...estimatesAt(specification, optimum.coefficients) };
  const reason = gap === 0 ? NO_BANDWIDTH : (explainFailures(optimum.failures) ?? borrowedFailure(shaped));
  const estimates: Estimates = {
    model: specification.name,
    accepted: reason === null,
    reason,
    estimates: Object.fromEntries(estimateNames(specification).map((name) => [name, all[name]])),
    onBound: [...optimum.onBound, ...(shaped?.onBound.filter((name) => name in shape) ?? [])],
    tuning,
    mean: centre,
    firstVariance: optimum.firstVariance,
    state: optimum.state.map((value) => (Number.isFinite(value) ? value : 0)),
  };
  return { estimates, optimum, shaped, warm: { dynamics: optimum.point, shape: shaped?.point } };
}

/** The log-likelihood is NaN if the path overflows. */
function standardised(returns: Float64Array, path: Float64Array, density: Density) {
  const residuals = new Float64Array(returns.length);
  let logLikelihood = Number.isFinite(sum(path)) ? 0 : Number.NaN;
  for (let t = 0; t < returns.length && !Number.isNaN(logLikelihood); t++) {
    residuals[t] = residual(returns[t], path[t]);
    logLikelihood += density.logPdf(residuals[t]) - path[t] / 2;
  }
  return { residuals, logLikelihood };
}

/**
 * Fits a model by name, such as "T-L+all" or "GJR-T+nu", to returns in any units.
 * @example fitModel(returns, "T-L+lev").estimates.gamma
 */
export function fitModel(returns: Numbers, model: string, options: ModelOptions = {}): ModelFit {
  demandFittable(returns);
  demandModelOptions(options);
  const specification = parseModel(model);
  const series = Float64Array.from(returns);
  const { estimates, optimum, shaped } = estimateModel(series, specification, options, { standardErrors: true });
  const errors = { ...(shaped && errorsOf(specification, shaped)), ...errorsOf(specification, optimum) };

  const filter = filterOf(estimates);
  const { path } = filter.run(series, filter.first);
  const demeaned = less(series, estimates.mean);
  const { residuals, logLikelihood } = standardised(demeaned, path, filter.density);
  const names = Object.keys(estimates.estimates);
  const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return {
    formatVersion: FIT_FORMAT,
    ...estimates,
    observations: series.length,
    logLikelihood: orNull(logLikelihood),
    aic: orNull(2 * names.length - 2 * logLikelihood),
    bic: orNull(Math.log(series.length) * names.length - 2 * logLikelihood),
    score: orNull(optimum.score),
    se: Object.fromEntries(names.map((name) => [name, estimates.accepted ? errors[name] : null])),
    seNote: shaped ? "ν and the skew come from the log-score fit, and the other errors take them as known" : null,
    residuals: Number.isFinite(logLikelihood) && estimates.accepted ? residualTests(residuals, demeaned) : null,
  };
}
