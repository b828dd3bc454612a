// From positions and their series, as they were read, to a book's profit on the dates that all share.

import { demand, InputError, listed, type Warning } from "../errors.ts";
import { inferredWhole, joinPositions } from "../forecast/book.ts";
import type { Position } from "../models/observed.ts";
import { mapped, pick, sum } from "../numerics/statistics.ts";
import { periodOf } from "../quotes/period.ts";
import { checkAgainstPrices } from "../quotes/positions/checks.ts";
import {
  checkCurrencies,
  currencyOfBook,
  priceAsStated,
  priceOfUnit,
  type Quote,
} from "../quotes/positions/quoted-in.ts";
import type { Positions } from "../quotes/positions.ts";
import type { ReadOptions, Series } from "../quotes/series.ts";
import { plural } from "../text/numbers.ts";
import { joinByDate, observedOn } from "./align.ts";
import { checkEnds, checkStarts, lateStart } from "./history.ts";
import type { Returns } from "./returns.ts";
import { windfallWarning } from "./windfall.ts";

const LEAST_SHARED = 60;

export interface BookReturns extends Returns {
  /** Each position's prices on the shared dates, if its series is of prices. */
  prices: Map<string, Float64Array>;
}

/** Between each shared date and the next. A file of returns gives its own, and changes are added across any gap. */
function simpleReturns(
  { kind, values }: Series,
  rows: number[],
  from: number,
  { differences }: ReadOptions,
): Float64Array {
  const returnAt = (row: number, before: number): number => {
    if (kind === "prices") return values[row] / values[before] - 1;
    return differences ? sum(values.subarray(before + 1, row + 1)) : values[row];
  };
  return mapped(rows, (row, t) => returnAt(row, t > 0 ? rows[t - 1] : -1)).subarray(from);
}

export const aboutOne = (name: string, warning: Warning): Warning => ({
  ...warning,
  message: `${name}: ${warning.message}`,
});

/** What a share cost on a row. An adjusted close is no price, so it is put back on the basis of the last traded one. */
export function tradedPrice({ values, traded }: Series, row: number): number {
  const known = traded?.subarray(0, row + 1).findLastIndex((price) => price > 0) ?? -1;
  return traded && known >= 0 ? traded[known] * (values[row] / values[known]) : values[row];
}

type Held = Positions["sizes"][number] & { series: Series };

/** The rows that the series share, and what their dates cost the book. Throws if those are too few, or too old. */
function sharedRows(held: Held[]) {
  const join = joinByDate(held);
  const [rows] = join.rows;
  const dated = held.flatMap(({ name, series: { dates } }) => (dates ? [{ name, dates }] : []));
  const dates = dated.length > 0 ? pick(dated[0].dates, rows) : null;
  const stale = dates ? checkEnds(dated, dates) : [];
  if (rows.length < LEAST_SHARED) {
    const late = dates && lateStart(dated);
    const why = late ? [late.cause, late.remedy] : join.notes;
    throw new InputError(
      [`The series share only ${plural(rows.length, "date")}, and a book needs ${LEAST_SHARED}.`, ...why].join(" "),
    );
  }
  return { ...join, dates, warnings: [...stale, ...(dates ? checkStarts(dated, dates) : [])] };
}

/** Each position's price on the last shared date, with what the positions file and the currencies say of those. */
function lastPrices(held: Held[], rows: number[][], stated: Positions) {
  const quotes = held.flatMap(({ name, series }, i): Quote[] =>
    series.kind === "prices"
      ? [{ name, price: tradedPrice(series, rows[i].at(-1) as number), currency: series.currency }]
      : [],
  );
  const byName = (priceOf: typeof priceOfUnit) => new Map(quotes.map((quote) => [quote.name, priceOf(quote, stated)]));
  const checks = [checkCurrencies(quotes, stated), checkAgainstPrices(stated, byName(priceAsStated))];
  return {
    ofUnit: byName(priceOfUnit),
    currency: currencyOfBook(quotes, stated),
    notes: checks.flatMap(({ notes }) => notes),
    warnings: checks.flatMap(({ warnings }) => warnings),
  };
}

/** `series` are in the order of the positions. */
export function bookReturns(name: string, stated: Positions, series: Series[], options: ReadOptions): BookReturns {
  const { kind, sizes } = stated;
  const held = sizes.map((position, i) => ({ ...position, series: series[i] }));
  const ofReturns = held.filter((each) => each.series.kind === "returns").map((each) => each.name);
  const isMoney = kind !== "weight";
  demand(
    ofReturns.length === 0 || options.differences || (!isMoney && ofReturns.length === held.length),
    `The units of the returns of ${listed(ofReturns)} are unknown, so they cannot be ${isMoney ? "turned into money. Give prices, or give the positions as weights" : "added to those of prices. Give prices for all"}.`,
  );
  const shared = sharedRows(held);
  const { rows } = shared;
  const startTogether = rows.every((each) => each[0] === 0);
  const from = ofReturns.length === 0 || (options.differences && !startTogether) ? 1 : 0;
  const last = lastPrices(held, rows, stated);
  const inPerCent = !isMoney && ofReturns.length === 0;
  const positions = held.map(({ name: own, size, series: each }, i): Position => {
    const price = kind === "quantity" ? (last.ofUnit.get(own) ?? 1) : 1;
    const returns = mapped(simpleReturns(each, rows[i], from, options), (r) => (inPerCent ? 100 * r : r));
    return { name: own, exposure: size * price, data: observedOn(rows[i], returns, each) };
  });
  const wholeOfPrices = inPerCent ? 100 : 1;
  const data = joinPositions(positions, ofReturns.length === 0 ? wholeOfPrices : inferredWhole(positions, options));
  const dates = shared.dates?.subarray(from) ?? null;
  const priced = held.flatMap((each, i) =>
    each.series.kind === "prices" ? [[each.name, pick(each.series.values, rows[i])] as const] : [],
  );
  const ofFile = [...stated.warnings, ...last.warnings].map((warning) => aboutOne(name, warning));
  const ofSeries = held.flatMap((each) => each.series.warnings.map((warning) => aboutOne(each.name, warning)));
  return {
    name,
    returns: data.returns,
    data,
    prices: new Map(priced),
    dates,
    period: periodOf(dates),
    unit: isMoney ? "money" : inPerCent ? "per cent" : "the file's units",
    currency: last.currency,
    measure: "profits",
    dropped: shared.lost,
    notes: [...[...stated.notes, ...last.notes].map((note) => `${name}: ${note}`), ...shared.notes],
    warnings: [...shared.warnings, ...ofFile, ...windfallWarning(data, dates), ...ofSeries],
  };
}
