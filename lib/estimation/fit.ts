import { demand, demandObject, quoted } from "../errors.ts";
import { type ResidualTests, residualTests } from "../inference/residuals.ts";
import { daysOf } from "../models/inputs.ts";
import type { Named, Point } from "../models/model.ts";
import { ownMarksOf, parseModel, SHAPE_OPTIONS, type Specification, specify, without } from "../models/names.ts";
import { type Extras, type Observed, observe } from "../models/observed.ts";
import { cellFor, defaultBeta, estimateNames, filterOf, type ModelParameters } from "../models/parameters.ts";
import { LEAST_RETURNS_WITH_PRIOR, PRIOR_DAYS } from "../models/prior.ts";
import { slopeNames } from "../models/regressors.ts";
import { studentDensityPower, studentLogScore } from "../models/rule-formulas.ts";
import { dividedBy, dot, mean, type Numbers, sum } from "../numerics/statistics.ts";
import { medianBandwidth, NO_BANDWIDTH } from "../scoring/bandwidth.ts";
import { residual } from "../scoring/cell.ts";
import { DEFAULT_TUNING, makeCell, type Tuning } from "../scoring/cells.ts";
import type { Density } from "../scoring/density.ts";
import { type Own, ownIn } from "../scoring/own.ts";
import { demandSizes, regressorsOf } from "./extras.ts";
import { explainFailures } from "./gates.ts";
import { type Optimum, type Sample, sampleUnder } from "./objective.ts";
import { demandFittable } from "./sample.ts";
import { search } from "./search.ts";

export const MEANS = ["constant", "zero"] as const;

export interface ModelOptions extends Tuning, Own {
  /** "constant", the default, takes the sample's mean out. */
  mean?: (typeof MEANS)[number];
  /** The returns are changes in a yield or a spread, so +prior takes a fall for no worse news than a rise. */
  differences?: boolean;
}

/** The options that a fit reads, as plain data and without any others that came in the same object. */
export function modelOptionsIn(options: ModelOptions): ModelOptions {
  const { nu, beta, mean, differences } = options;
  return { nu, beta, mean, differences, own: ownIn(options) };
}

/** A model's estimates on one sample. One that is not accepted has the best that were found, and a reason. */
export interface Estimates
  extends Required<Omit<ModelParameters, "regressors" | "resampled" | "own">>,
    Pick<ModelParameters, "regressors" | "resampled" | "own"> {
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
  /** Null under +prior too. */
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
  /** Of a DCC. */
  margins?: (WarmStart & { model: string })[];
  /** Of a long book's log growth. */
  growth?: WarmStart;
}

export function demandModelOptions(options: ModelOptions): void {
  demandObject(options, "The options");
  demand(MEANS.includes(options.mean ?? "constant"), `The mean is "constant" or "zero", not ${quoted(options.mean)}.`);
  makeCell("T-DP", options);
}

const estimatesAt = ({ base, options }: Specification, coefficients: Named<number>): Named<number> =>
  base.model(options).toEstimates?.(coefficients) ?? coefficients;

/** Standard errors by the delta method, whose slopes are central differences. An estimate with no error gets 0. */
function errorsOf(specification: Specification, optimum: Optimum): Named<number> {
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
    return [estimate, onBound.includes(estimate) ? 0 : Math.sqrt(variance)];
  });
  return Object.fromEntries(errors);
}

function borrowedFailure(shaped?: Optimum): string | null {
  const reason = explainFailures(shaped?.failures ?? []);
  return reason && `it takes its shape from the log-score fit, which is rejected: ${reason}`;
}

/** The search sees each regressor in standard deviations, so that its units cannot matter. */
function trainingDays(specification: Specification, data: Observed, centre: number) {
  demandSizes(specification, data);
  const regressors = regressorsOf(specification, data);
  const { days, memory } = daysOf(specification, data, { mean: centre, regressors });
  for (const [k, { sd }] of regressors.entries()) days[`x${k}`] = dividedBy(days[`x${k}`], sd);
  const inOwnUnits = (values: Named<number>): Named<number> => ({
    ...values,
    ...Object.fromEntries(slopeNames(regressors.length).map((name, k) => [name, values[name] / regressors[k].sd])),
  });
  const firstRegressors = regressors.map(({ first, sd }) => first / sd);
  return {
    days,
    memory,
    inOwnUnits,
    firstRegressors,
    regressors: regressors.map(({ sd: _, ...regressor }) => regressor),
  };
}

const hasPrior = ({ options }: Specification): boolean => options.includes("prior");

function meanOf(specification: Specification, returns: Float64Array): number {
  if (!hasPrior(specification)) return mean(returns);
  demand(
    returns.length >= LEAST_RETURNS_WITH_PRIOR,
    `${specification.name} needs ${LEAST_RETURNS_WITH_PRIOR} training returns, and there are ${returns.length}.`,
  );
  return sum(returns) / (returns.length + PRIOR_DAYS);
}

/** Under the log score and with +robust everything is estimated together. Otherwise the shape comes from the log-score fit. */
export function estimateModel(
  data: Observed,
  specification: Specification,
  options: ModelOptions & { bandwidthPoints?: number; bandwidthIndices?: "floor" | "round" },
  { warmStart, standardErrors }: { warmStart?: WarmStart; standardErrors?: boolean } = {},
) {
  demandFittable(data.returns);
  const { base } = specification;
  const ownMarks = ownMarksOf(specification, ownIn(options));
  const { nu = DEFAULT_TUNING.nu, beta = defaultBeta(specification) } = options;
  const centre = options.mean === "zero" ? 0 : meanOf(specification, data.returns);
  const isEvenHanded = Boolean(options.differences || data.book?.some(({ exposure }) => exposure < 0));
  const { days, memory, regressors, firstRegressors, inOwnUnits } = trainingDays(specification, data, centre);
  const medianGap =
    base.rule === "M"
      ? (options.bandwidth ?? medianBandwidth(days.y, options.bandwidthPoints, options.bandwidthIndices))
      : undefined;
  // Returns that mostly tie give no bandwidth. The fit goes ahead with any, and is then rejected.
  const bandwidth = medianGap === 0 ? 1 : medianGap;
  const tuning = {
    ...(base.density === "T" && !specification.options.includes("nu") && { nu }),
    ...(base.rule === "DP" && { beta }),
    ...(bandwidth && { bandwidth }),
  };

  const solve = (own: Specification, sample: Sample, part: "dynamics" | "shape"): Optimum =>
    search(own, sample, {
      nu,
      standardErrors,
      firstRegressors,
      isEvenHanded,
      warmStart: warmStart && (warmStart[part] ?? {}),
    });
  const jointly = (own: Specification, part: "dynamics" | "shape"): Optimum => {
    const rule = own.options.includes("robust") ? studentDensityPower : studentLogScore;
    const sample = sampleUnder(
      cellFor(own, {}, { nu, beta }, ownMarks),
      days,
      base.density === "T" ? rule() : undefined,
    );
    return solve(without(own, ["robust"]), sample, part);
  };
  const isJoint = base.rule === "L" || specification.options.includes("robust");
  const shapeOptions = specification.options.filter((option) => SHAPE_OPTIONS.includes(option));
  const borrowsShape = !isJoint && shapeOptions.length > 0;
  const shaped = borrowsShape ? jointly(specify(parseModel("T-L").base, specification.options), "shape") : undefined;
  const shape = Object.fromEntries(shapeOptions.map((name) => [name, shaped?.coefficients[name] ?? 0]));
  const underOwnRule = (): Optimum =>
    solve(
      without(specification, SHAPE_OPTIONS),
      sampleUnder(cellFor(specification, shape, tuning, ownMarks), days),
      "dynamics",
    );
  const optimum = isJoint ? jointly(specification, "dynamics") : underOwnRule();

  const all = inOwnUnits({ ...shape, ...estimatesAt(specification, optimum.coefficients) });
  const reason = medianGap === 0 ? NO_BANDWIDTH : (explainFailures(optimum.failures) ?? borrowedFailure(shaped));
  const estimates: Estimates = {
    model: specification.name,
    accepted: reason === null,
    reason,
    estimates: Object.fromEntries(estimateNames(specification, regressors.length).map((name) => [name, all[name]])),
    onBound: [...optimum.onBound, ...(shaped?.onBound.filter((name) => name in shape) ?? [])],
    tuning,
    ...(ownMarks.length > 0 && { own: ownMarks }),
    mean: centre,
    firstVariance: optimum.firstVariance,
    ...(regressors.length > 0 && { regressors }),
    state: [...optimum.state, ...memory].map((value) => (Number.isFinite(value) ? value : 0)),
  };
  const errors = standardErrors
    ? inOwnUnits({ ...(shaped && errorsOf(specification, shaped)), ...errorsOf(specification, optimum) })
    : {};
  return {
    estimates,
    errors,
    score: optimum.score,
    borrowsShape,
    warm: { dynamics: optimum.point, shape: shaped?.point },
  };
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
export function fitModel(returns: Numbers, model: string, options: ModelOptions & Extras = {}): ModelFit {
  demandFittable(returns);
  demandModelOptions(options);
  const specification = parseModel(model);
  return fitInFull(observe(returns, options), specification, options);
}

const BORROWED = "ν and the skew come from the log-score fit, and the other errors take them as known";
const PENALISED =
  "the fit is penalised, so its standard errors are posterior standard deviations, which take the prior as true. Its log-likelihood leaves out the penalty and is no maximum, so there is no AIC or BIC";

/** The estimates, with their standard errors and the tests of the residuals. */
export function fitInFull(data: Observed, specification: Specification, options: ModelOptions): ModelFit {
  const { returns } = data;
  const { estimates, errors, score, borrowsShape } = estimateModel(data, specification, options, {
    standardErrors: true,
  });
  const filter = filterOf(estimates);
  const { path, days } = filter.run(data, filter.first);
  const { residuals, logLikelihood } = standardised(days.y, path, filter.density);
  const names = Object.keys(estimates.estimates);
  const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return {
    formatVersion: FIT_FORMAT,
    ...estimates,
    observations: returns.length,
    logLikelihood: orNull(logLikelihood),
    aic: hasPrior(specification) ? null : orNull(2 * names.length - 2 * logLikelihood),
    bic: hasPrior(specification) ? null : orNull(Math.log(returns.length) * names.length - 2 * logLikelihood),
    score: orNull(score),
    se: Object.fromEntries(names.map((name) => [name, (estimates.accepted && errors[name]) || null])),
    seNote: hasPrior(specification) ? PENALISED : borrowsShape ? BORROWED : null,
    residuals: Number.isFinite(logLikelihood) && estimates.accepted ? residualTests(residuals, days.y) : null,
  };
}
