import { demand, demandFinite } from "../errors.ts";
import { DEFAULT_LEVELS, type Forecast, forecast, forecastHorizon, type StepForecast } from "../filter/forecast.ts";
import { demeanByTraining, trainingLength } from "../filter/sample.ts";
import type { ConfidenceSet } from "../inference/mcs.ts";
import { createRandom } from "../numerics/random.ts";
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
  /** Each accepted model's log variance on every day, and on the day after the last. */
  paths: Record<string, Float64Array>;
}

/** Fits the cells beside GARCH and EWMA, tests them out of sample, and forecasts. It is what `psf fit` prints. */
export function compareFilters(series: ArrayLike<number>, options: CompareOptions = {}): Comparison {
  const { cells = CELLS, train: share = 0.7, levels = DEFAULT_LEVELS, horizon, seed = 1 } = options;
  demand(share > 0 && share <= 1, `The training share must be above 0 and at most 1, but is ${share}.`);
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

  const report = <T>({ name, estimates, reason, accepted }: Candidate<T>): T & ModelReport => {
    if (!accepted) return { ...estimates, accepted: false, reason, forecast: null, horizon: null, outOfSample: null };
    const [tomorrow, risk] = [accepted.path[series.length], { levels, mean: centre }];
    return {
      ...estimates,
      accepted: true,
      reason,
      forecast: forecast(accepted.dynamics.density, tomorrow, risk),
      horizon:
        horizon === undefined
          ? null
          : forecastHorizon(accepted.dynamics, tomorrow, { ...risk, horizon, random: createRandom(seed, "horizon") }),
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
    paths: Object.fromEntries(usable.map(({ name, path }) => [name, path])),
  };
}
