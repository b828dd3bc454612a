// The public forms of the functions whose results can overflow. The study's experiments look at such paths on purpose,
// so the inner forms let them through.
import { finite } from "./errors.ts";
import * as forecasts from "./filter/forecast.ts";
import * as garch from "./filter/garch.ts";
import * as horizons from "./filter/horizon.ts";
import * as losses from "./filter/losses.ts";
import * as recursion from "./filter/recursion.ts";

/** The log variance forecast for each day, and then for the day after the last. It starts at ω/(1 − φ) unless told otherwise. */
export const filterPath: typeof recursion.filterPath = (...args) => finite(recursion.filterPath(...args), "The path");

/** The log variance forecast for each day, and then for the day after the last. */
export const garchPath: typeof garch.garchPath = (...args) => finite(garch.garchPath(...args), "The path");

/** One day ahead, in closed form, given that day's log variance. */
export const forecast: typeof forecasts.forecast = (...args) => finite(forecasts.forecast(...args), "The forecast");

/** Each of the next `horizon` days, given tomorrow's log variance. The first is exact and the rest are simulated. */
export const forecastHorizon: typeof horizons.forecastHorizon = (...args) =>
  finite(horizons.forecastHorizon(...args), "The forecast");

/** Returns from the filter taken as the true model, with the log variance of each. It starts at ω/(1 − φ). */
export const simulate: typeof horizons.simulate = (...args) => finite(horizons.simulate(...args), "The simulation");

/** Each day's QLIKE, λ + q·e^(−λ), from its variance proxy q. */
export const qlike: typeof losses.qlike = (...args) => finite(losses.qlike(...args), "QLIKE");

/** Each day's score under the cell's density and rule. */
export const scores: typeof losses.scores = (...args) => finite(losses.scores(...args), "The score");
