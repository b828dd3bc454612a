// The public library. docs/library.md describes it, and what is exported here is kept in every later release.
export { type CompareOptions, type Comparison, compareFilters, type ModelReport } from "./compare/compare.ts";
export type { OutOfSample } from "./compare/out-of-sample.ts";
export { InputError } from "./errors.ts";
export { type Fit, type FitOptions, fitFilter } from "./filter/fit.ts";
export {
  type Dynamics,
  type Forecast,
  filterDynamics,
  forecast,
  forecastHorizon,
  garchDynamics,
  type StepForecast,
  simulate,
} from "./filter/forecast.ts";
export { ewma, fitGarch, type Garch, type GarchFit, garchPath } from "./filter/garch.ts";
export { pit, qlike, scores, varHits } from "./filter/losses.ts";
export { type Coefficients, filterPath } from "./filter/recursion.ts";
export { percentReturns } from "./filter/sample.ts";
export { type PairedTest, pairedTest, type Resamples, stationaryBootstrap } from "./inference/bootstrap.ts";
export { type CoverageTest, christoffersen, clopperPearson, coverageTest, kupiec } from "./inference/coverage.ts";
export { holm } from "./inference/holm.ts";
export { type ConfidenceSet, modelConfidenceSet } from "./inference/mcs.ts";
export { dynamicPitTests } from "./inference/pit.ts";
export { createRandom, type Random } from "./numerics/random.ts";
export { readSeries } from "./quotes/read.ts";
export type { ReadOptions, Series } from "./quotes/series.ts";
export { medianBandwidth } from "./scoring/bandwidth.ts";
export { type Cell, type ResidualRule, residualCell } from "./scoring/cell.ts";
export { makeCell, type Tuning } from "./scoring/cells.ts";
export { gaussian } from "./scoring/densities/gaussian.ts";
export { student } from "./scoring/densities/student.ts";
export type { Density, Update } from "./scoring/density.ts";
export { CELLS, type CellName } from "./scoring/names.ts";
