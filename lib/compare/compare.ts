import { demand, demandCount, demandFinite, demandObject, isAllFinite, quoted } from "../errors.ts";
import { DEFAULT_LEVELS, demandLevels, type Forecast, forecast } from "../filter/forecast.ts";
import { forecastHorizon, type StepForecast } from "../filter/horizon.ts";
import { demeanByTraining, trainingLength } from "../filter/sample.ts";
import type { ConfidenceSet } from "../inference/mcs.ts";
import { createRandom, demandStream } from "../numerics/random.ts";
import { largestMagnitude } from "../numerics/statistics.ts";
import type { Warning } from "../quotes/series.ts";
import { medianBandwidth } from "../scoring/bandwidth.ts";
import { makeCell, type Tuning } from "../scoring/cells.ts";
import { CELLS, type CellName } from "../scoring/names.ts";
import {
  type BenchmarkEstimates,
  benchmarkCandidates,
  type Candidate,
  type CellEstimates,
  cellCandidate,
} from "./candidates.ts";
import { explosiveWarning } from "./explosive.ts";
import { type OutOfSample, outOfSample } from "./out-of-sample.ts";

export interface CompareOptions extends Omit<Tuning, "bandwidth"> {
  /** Default all eight. */
  cells?: readonly CellName[];
  /** The share of the returns to fit on. Default 0.7. With 1 there are no out-of-sample tests. */
  train?: number;
  /** Of value at risk and expected shortfall. Default 1% and 5%. */
  levels?: number[];
  /** Adds simulated forecasts for this many days. */
  horizon?: number;
  /** Of the bootstrap and the simulated forecasts. Default 1. */
  seed?: number;
}

/** What is said of every model. One that is not accepted has a reason, and no forecasts or tests. */
export interface ModelReport {
  accepted: boolean;
  reason: string | null;
  /** For the day after the last. */
  forecast: Forecast | null;
  horizon: StepForecast[] | null;
  /** Whether a forecast's standard deviation exceeds the largest return ever seen. `warnings` says more. */
  explosive: boolean;
  outOfSample: OutOfSample | null;
}

export interface Comparison {
  /** How many returns there are, and how many of them train and test. */
  returns: number;
  train: number;
  test: number;
  /** The training mean. It is taken out before filtering, and put back into value at risk and expected shortfall. */
  mean: number;
  bandwidth: number;
  cells: (CellEstimates & ModelReport)[];
  benchmarks: (BenchmarkEstimates & ModelReport)[];
  mcs: ConfidenceSet | null;
  warnings: Warning[];
  /** Each accepted model's log variance on every day, and on the day after the last. */
  paths: Record<string, Float64Array>;
}

/** Fits the cells beside GARCH and EWMA, tests them out of sample, and forecasts. It is what `psf fit` prints. */
export function compareFilters(series: ArrayLike<number>, options: CompareOptions = {}): Comparison {
  demandObject(options, "The options");
  const { cells = CELLS, train: share = 0.7, levels = DEFAULT_LEVELS, horizon, seed = 1 } = options;
  demand(Array.isArray(cells), "The cells must be an array of names.");
  demand(
    typeof share === "number" && share > 0 && share <= 1,
    `The training share must be above 0 and at most 1, but is ${quoted(share)}.`,
  );
  demandLevels(levels);
  demandStream(seed);
  if (horizon !== undefined) demandCount(horizon, "The horizon", 1, 100_000);
  demandFinite(series, "Returns");
  const train = Math.min(series.length, trainingLength(series.length, share));
  const test = series.length - train;
  const { centre, demeaned } = demeanByTraining(Float64Array.from(series), train);
  demand(
    share === 1 || test >= 2,
    `A training share of ${share} leaves ${test} returns to test on. Use 1 to fit on everything.`,
  );
  const tuning = { nu: options.nu, beta: options.beta, bandwidth: medianBandwidth(demeaned.subarray(0, train)) };
  // A bad ν or β is refused before any fitting.
  makeCell("T-DP", tuning);

  const filters = [...new Set(cells)].map((name) => cellCandidate(name, demeaned, train, tuning));
  const benchmarks = benchmarkCandidates(demeaned, train, tuning);
  const usable = [...filters, ...benchmarks].flatMap(({ name, accepted }) => (accepted ? [{ name, ...accepted }] : []));
  const onTestDays = usable.map(({ name, path, dynamics }) => ({
    name,
    path: path.subarray(train),
    density: dynamics.density,
  }));
  const tested =
    test > 0 && usable.length > 0 ? outOfSample(demeaned.subarray(train), onTestDays, levels, seed) : undefined;

  const largest = largestMagnitude(demeaned);
  const warnings: Warning[] = [];
  const report = <T>({ name, estimates, reason, accepted }: Candidate<T>): T & ModelReport => {
    if (!accepted)
      return {
        ...estimates,
        accepted: false,
        reason,
        forecast: null,
        horizon: null,
        explosive: false,
        outOfSample: null,
      };
    const tomorrow = accepted.path[series.length];
    const risk = { levels, mean: centre };
    const steps =
      horizon === undefined
        ? null
        : forecastHorizon(accepted.dynamics, tomorrow, { ...risk, horizon, random: createRandom(seed, "horizon") });
    const [warning] = [
      ...explosiveWarning(name, Math.exp(tomorrow), largest, "for the next period"),
      ...(steps ?? []).flatMap(({ day, variance }) =>
        explosiveWarning(name, variance, largest, `${day} periods ahead`),
      ),
    ];
    if (warning) warnings.push(warning);
    return {
      ...estimates,
      accepted: true,
      reason,
      forecast: forecast(accepted.dynamics.density, tomorrow, risk),
      horizon: steps?.filter(isAllFinite) ?? null,
      explosive: warning !== undefined,
      outOfSample: tested?.tests.get(name) ?? null,
    };
  };
  return {
    returns: series.length,
    train,
    test,
    mean: centre,
    bandwidth: tuning.bandwidth,
    cells: filters.map(report),
    benchmarks: benchmarks.map(report),
    mcs: tested?.set ?? null,
    warnings,
    paths: Object.fromEntries(usable.map(({ name, path }) => [name, path])),
  };
}
