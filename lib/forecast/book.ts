// A book's profit is Σ xᵢ·rᵢ, with today's exposures x held throughout.

import { demand, demandCount, demandNumber, demandObject, listed } from "../errors.ts";
import { isDcc } from "../estimation/dcc.ts";
import { demandModelOptions, type Estimates, type ModelOptions } from "../estimation/fit.ts";
import { demandFittable } from "../estimation/sample.ts";
import { DEFAULT_MODEL } from "../models/names.ts";
import { daysBetween, type Extras, type Observed, observe, type Position } from "../models/observed.ts";
import { addScaled, dot, less, mean, type Numbers, rootMeanSquare, sum, variance } from "../numerics/statistics.ts";
import { runDcc } from "./dcc.ts";
import { RISK_LEVELS } from "./from-fit.ts";
import { type LatestForecast, type LatestOptions, latestForecast } from "./latest.ts";

export const MOST_POSITIONS = 1000;
const SHARE_DECAY = 0.97;

/** The returns are simple ones on the same days. A negative exposure is short. */
export interface BookPosition extends Extras {
  name: string;
  exposure: number;
  returns: Numbers;
}

function demandDistinct(book: Position[]): void {
  const byFingerprint = new Map<string, string>();
  for (const [i, { name, data }] of book.entries()) {
    demand(name !== book[i - 1]?.name, `The position "${name}" is there twice. Add the two together.`);
    const { returns } = data;
    const fingerprint = [
      rootMeanSquare(returns),
      dot(
        returns,
        returns.map((_, t) => Math.sin(t)),
      ),
    ]
      .map((x) => x.toPrecision(8))
      .join();
    const twin = byFingerprint.get(fingerprint);
    demand(
      twin === undefined,
      `"${twin}" and "${name}" are identical series. Check the prices, or hold them as one position.`,
    );
    byFingerprint.set(fingerprint, name);
  }
}

/** The positions are put in the order of their names, so that the order in which they came cannot matter. */
export function observeBook(positions: readonly BookPosition[]): Observed {
  demand(Array.isArray(positions) && positions.length > 0, "A book is an array of one position or more.");
  demand(
    positions.length <= MOST_POSITIONS,
    `The book has ${positions.length} positions, and the limit is ${MOST_POSITIONS}.`,
  );
  const book = positions
    .map((position): Position => {
      demandObject(position, "A position");
      const { name, exposure, returns } = position;
      demand(typeof name === "string", "A position's name must be text.");
      demandNumber(exposure, `The exposure of "${name}"`);
      return { name, exposure, data: observe(returns, position) };
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const profit = new Float64Array(book[0].data.returns.length);
  const odd = book.filter(({ data }) => data.returns.length !== profit.length).map(({ name }) => name);
  demand(
    odd.length === 0,
    `"${book[0].name}" has ${profit.length} returns, and ${listed(odd)} another number. Give them the same days.`,
  );
  demandDistinct(book);
  for (const { exposure, data } of book) addScaled(profit, exposure, data.returns);
  const gross = sum(book.map(({ exposure, data }) => Math.abs(exposure) * rootMeanSquare(data.returns)));
  demand(
    Math.sqrt(variance(profit)) > 1e-7 * gross,
    "The book nets to nothing: its profit is the same on every day, so it has no risk to forecast.",
  );
  demandFittable(profit);
  return { returns: profit, book, regressors: book[0].data.regressors };
}

export interface RiskShare {
  name: string;
  exposure: number;
  /** Of the next day's variance. The shares add to 1, and a hedge's is negative. */
  share: number;
}

/** xᵢ·cov(rᵢ, profit)/var(profit): from a DCC's H, or else from exponential weights. The fit has seen every day. */
export function sharesOf(data: Observed, fit: Estimates): RiskShare[] {
  const { returns, book = [] } = data;
  const weighted = less(returns, mean(returns)).map((profit, t) => profit * SHARE_DECAY ** (returns.length - 1 - t));
  const parts = isDcc(fit)
    ? runDcc(fit, daysBetween(data, 0, 0).book ?? []).parts
    : book.map(({ exposure, data: own }) => exposure * dot(less(own.returns, mean(own.returns)), weighted));
  const total = sum(parts);
  return book
    .map(({ name, exposure }, i) => ({ name, exposure, share: parts[i] / total }))
    .sort((a, b) => b.share - a.share);
}

export interface BookForecast extends LatestForecast {
  /** The largest share first. */
  positions: RiskShare[];
  /** DCC's a, b and any ν. */
  correlation: Record<string, number> | null;
}

export function latestOfBook(data: Observed, options: LatestOptions, onDay?: () => void): BookForecast {
  const forecast = latestForecast(data, options, onDay);
  const { fit } = forecast;
  return { ...forecast, positions: sharesOf(data, fit), correlation: isDcc(fit) ? fit.estimates : null };
}

export interface BookOptions extends ModelOptions {
  /** Any model of the profit, or DCC-N:MODEL or DCC-T:MODEL. Default T-L+all. */
  model?: string;
  /** Default 1%, 2.5% and 5%. */
  levels?: number[];
  /** The days over which the profit is summed. Default 1. */
  horizon?: number;
  seed?: number;
}

/**
 * A book's value at risk and shortfall, in the units of exposure × return, and each position's share of the risk.
 * @example forecastBook([{ name: "A", exposure: 2, returns }, { name: "B", exposure: -1, returns: returns.toReversed() }], { model: "DCC-N:GARCH-N" }).positions
 */
export function forecastBook(positions: readonly BookPosition[], options: BookOptions = {}): BookForecast {
  demandModelOptions(options);
  const { model = DEFAULT_MODEL, levels = RISK_LEVELS, horizon = 1, seed = 1, nu, beta, mean } = options;
  demandCount(horizon, "The horizon", 1, 1000);
  return latestOfBook(observeBook(positions), { model, levels, horizon, seed, nu, beta, mean });
}
