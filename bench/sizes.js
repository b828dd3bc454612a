// How often does the verdict fail forecasts that are exactly right, and forecasts that are wrong in some way?
import * as psf from "../dist/index.js";
import { printTable } from "./measure.js";
import { LIKE_AN_INDEX } from "./truth.js";

const LEVELS = [0.01, 0.025, 0.05];
const LENGTHS = [250, 1000, 2000];
const density = psf.skewedStudent(LIKE_AN_INDEX.estimates.nu, LIKE_AN_INDEX.estimates.skew);
const meanSquare = (values) => values.reduce((total, value) => total + value * value, 0) / values.length;

/** Each gives the forecast density and volatilities, from the true volatilities. */
const FORECASTS = [
  ["Exactly right", 2000, (sd) => [density, sd]],
  ["A fifth too low", 400, (sd) => [density, sd.map((each) => 0.8 * each)]],
  ["A quarter too high", 400, (sd) => [density, sd.map((each) => 1.25 * each)]],
  ["Constant", 400, (sd) => [density, sd.slice().fill(Math.sqrt(meanSquare(sd)))]],
  ["Gaussian, under heavy tails", 400, (sd) => [psf.gaussian, sd]],
];

function failures(forecastsOf, days, seed) {
  const { returns, logVariance } = psf.simulateModel(LIKE_AN_INDEX, days, psf.createRandom(seed, "sizes"));
  const [law, sd] = forecastsOf(logVariance.map((lambda) => Math.exp(lambda / 2)));
  const unit = psf.forecast(law, 0, { levels: LEVELS });
  const byLevel = (risk) => Object.fromEntries(LEVELS.map((level) => [level, sd.map((each) => each * risk[level])]));
  const pit = returns.map((y, t) => law.cdf(y / sd[t]));
  const whole = { var: byLevel(unit.var), es: byLevel(unit.es), variance: sd.map((each) => each * each), pit };
  return [whole, { var: whole.var }].map((forecasts) => !psf.assessForecasts(returns, forecasts).passes);
}

const columns = LENGTHS.map((days) =>
  FORECASTS.map(([, samples, forecastsOf]) => {
    const all = Array.from({ length: samples }, (_, seed) => failures(forecastsOf, days, seed));
    return [0, 1].map((k) => ((100 * all.filter((each) => each[k]).length) / samples).toFixed(1)).join(", ");
  }),
);
printTable(
  ["Forecasts", "Samples", ...LENGTHS.map((days) => `${days.toLocaleString("en")} days (%)`)],
  FORECASTS.map(([name, samples], row) => [name, samples, ...columns.map((column) => column[row])]),
);
