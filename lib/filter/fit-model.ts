import { demand, demandObject, quoted } from "../errors.ts";
import { type ResidualTests, residualTests } from "../inference/residuals.ts";
import { less, mean, type Numbers, sum } from "../numerics/statistics.ts";
import { medianBandwidth, NO_BANDWIDTH } from "../scoring/bandwidth.ts";
import { residual } from "../scoring/cell.ts";
import { DEFAULT_TUNING, makeCell, type Tuning } from "../scoring/cells.ts";
import type { Density } from "../scoring/density.ts";
import { cellFor, estimateNames, filterOf, type ModelParameters, runFilter } from "./fitted.ts";
import { explainFailures } from "./gates.ts";
import type { Named, Point } from "./model.ts";
import { parseModel, SHAPE_OPTIONS, type Specification, specify, without } from "./models/index.ts";
import { demandFittable } from "./sample.ts";
import { type Optimum, type Setting, search, searchFrom } from "./search.ts";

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

function estimatesAt(specification: Specification, coefficients: Named<number>): Named<number> {
  return specification.base.model(specification.options).toEstimates?.(coefficients) ?? coefficients;
}

/** By the delta method, with the estimates' slopes in the coefficients by differences. */
function standardErrors(
  specification: Specification,
  { coefficients, covariance, onBound }: Optimum,
): Named<number | null> {
  const names = Object.keys(coefficients);
  const estimates = Object.keys(estimatesAt(specification, coefficients));
  const slopes = names.map((name, i) => {
    const step = 1e-5 * Math.sqrt(Math.max(0, covariance?.[i][i] ?? 0));
    const [up, down] = [step, -step].map((by) =>
      estimatesAt(specification, { ...coefficients, [name]: coefficients[name] + by }),
    );
    return (estimate: string): number => (step > 0 ? (up[estimate] - down[estimate]) / (2 * step) : 0);
  });
  const errorOf = (estimate: string): number | null => {
    if (!covariance || onBound.includes(estimate)) return null;
    return (
      Math.sqrt(
        sum(covariance.flatMap((row, i) => row.map((entry, j) => slopes[i](estimate) * entry * slopes[j](estimate)))),
      ) || null
    );
  };
  return Object.fromEntries(estimates.map((estimate) => [estimate, errorOf(estimate)]));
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
  from: WarmStart | "cold" | "with errors",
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

  const solve = (own: Specification, setting: Setting, part: keyof WarmStart): Optimum =>
    typeof from === "string"
      ? search(own, setting, from === "with errors")
      : searchFrom(from[part] ?? {}, own, setting);
  const underLog = (own: Specification, part: keyof WarmStart): Optimum =>
    solve(own, { returns, cell: cellFor(own, {}, { nu }), nu: base.density === "T" ? nu : undefined }, part);
  const borrowsShape = base.rule !== "L" && specification.options.some((option) => SHAPE_OPTIONS.includes(option));
  const shaped = borrowsShape ? underLog(specify(parseModel("T-L").base, specification.options), "shape") : undefined;
  const shape = Object.fromEntries(
    specification.options
      .filter((option) => SHAPE_OPTIONS.includes(option))
      .map((name) => [name, shaped?.coefficients[name] ?? 0]),
  );
  const optimum =
    base.rule === "L"
      ? underLog(specification, "dynamics")
      : solve(
          without(specification, SHAPE_OPTIONS),
          { returns, cell: cellFor(specification, shape, tuning) },
          "dynamics",
        );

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

/** Fits a model by name, such as "T-L+all" or "GJR-T+nu", to returns in any units. */
export function fitModel(returns: Numbers, model: string, options: ModelOptions = {}): ModelFit {
  demandFittable(returns);
  demandModelOptions(options);
  const specification = parseModel(model);
  const series = Float64Array.from(returns);
  const { estimates, optimum, shaped } = estimateModel(series, specification, options, "with errors");
  const errors = { ...(shaped && standardErrors(specification, shaped)), ...standardErrors(specification, optimum) };

  const filter = filterOf(estimates);
  const { path } = runFilter(filter, series, filter.first);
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
