// Which column holds what.
import { demand, InputError } from "../errors.ts";
import { type Dating, findDating } from "./date-columns.ts";
import { isNumber } from "./numbers.ts";
import { type Sample, sampleOf } from "./sample.ts";
import type { Grid, ReadOptions } from "./series.ts";
import { chooseSymbol, findSymbolColumn, listed } from "./symbols.ts";
import { isAdjustedClose, isKnownName, plainName } from "./vocabulary.ts";

export interface Layout extends Sample {
  dating?: Dating;
  /** −1 if the file has none. */
  symbol: number;
  /** The columns that are left for values. */
  free: number[];
}

/** One series' columns, as indices. */
export interface Choice {
  value: number;
  /** The adjusted close beside a close that the user did not ask for by name. */
  adjusted?: number;
  /** Open, high and low, if the file has all three. */
  ranges: number[];
}

export function findLayout(grid: Grid, options: ReadOptions): Layout {
  const sample = sampleOf(grid);
  const dating = findDating(sample);
  const undated = sample.columns.filter((i) => !dating?.columns.includes(i));
  const isAsked = (i: number): boolean =>
    options.column !== undefined && plainName(sample.names[i]) === plainName(options.column);
  const labels = undated.filter(
    (i) =>
      undated.length > 1 && !isAsked(i) && !sample.best("close", [i]).length && !sample.best("returns", [i]).length,
  );
  const symbol = sample.tickers ? -1 : findSymbolColumn(grid, sample, labels, dating, options.symbol);
  const free = undated.filter((i) => i !== symbol);
  demand(free.length > 0, "it has dates but no column of values.");
  return { ...sample, dating, symbol, free };
}

/** The symbols of yfinance's second header row. */
export const tickersOf = ({ tickers = [], free, names }: Layout): string[] =>
  [...new Set(free.filter((i) => i > 0 && isKnownName(names[i])).map((i) => tickers[i]))].filter(Boolean);

function namedColumn(wanted: string, flag: string, { names }: Layout, columns: number[]): number[] {
  const found = [
    columns.filter((i) => names[i] === wanted),
    columns.filter((i) => plainName(names[i]) === plainName(wanted)),
    columns.filter((i) => String(i + 1) === wanted),
  ].find((matches) => matches.length > 0);
  const kind = flag === "--symbol" ? "symbol or column" : "column of values";
  demand(found !== undefined, `it has no ${kind} "${wanted}" for ${flag}. Its columns are ${listed(names)}.`);
  return found;
}

/** Every column that could hold a series, the named ones if there are any. */
export function valueColumns(layout: Layout, columns: number[], options: ReadOptions): number[] {
  const { names, best, cellsOf, mostly } = layout;
  const roles = options.returns || options.gross ? (["returns", "close"] as const) : (["close", "returns"] as const);
  const named = roles.map((role) => best(role, columns)).find((found) => found.length > 0);
  if (named) return named;
  const numbersRows = (i: number): boolean =>
    cellsOf(i).length > 2 && +cellsOf(i)[0] <= 1 && cellsOf(i).every((cell, t) => +cell === +cellsOf(i)[0] + t);
  const unclaimed = (i: number): boolean => !isKnownName(names[i]) || /^(index|stock|asset)$/.test(plainName(names[i]));
  const holdsNumbers = (i: number): boolean => !numbersRows(i) && mostly(i, isNumber);
  // A series that starts late is empty in the first rows.
  const startsLate = (i: number): boolean => cellsOf(i).length === 0 && !/^column \d+$|flag|note/i.test(names[i]);
  const candidates = columns.filter((i) => unclaimed(i) && (columns.length === 1 || holdsNumbers(i) || startsLate(i)));
  return candidates.filter(holdsNumbers).length === 1 ? candidates.filter(holdsNumbers) : candidates;
}

export function chooseColumns(layout: Layout, options: ReadOptions): Choice {
  const { names, tickers, best } = layout;
  const ticker = tickers && chooseSymbol(tickersOf(layout), options.symbol);
  const columns = layout.free.filter((i) => !tickers || tickers[i] === ticker);
  // In a wide file the symbols are the columns.
  const asColumn = layout.symbol < 0 && !tickers ? options.symbol : undefined;
  const bySymbol = asColumn === undefined ? undefined : namedColumn(asColumn, "--symbol", layout, columns);
  const byColumn = options.column === undefined ? undefined : namedColumn(options.column, "--column", layout, columns);
  demand(
    !bySymbol || !byColumn || bySymbol[0] === byColumn[0],
    "--symbol and --column name two different columns. Pass one of them.",
  );
  const asked = byColumn ?? bySymbol;
  const candidates = asked ?? valueColumns(layout, columns, options);
  if (candidates.length !== 1) {
    const trouble =
      candidates.length === 0 ? "no column is named as a price or a return" : "several columns could hold the series";
    const garbled = names.some((name) => /[^\x20-\x7e]/.test(name))
      ? " If these names look garbled, pass --encoding."
      : "";
    const choices = asked
      ? `by its position, from ${asked.map((i) => i + 1).join(", ")}`
      : `from ${listed(columns.map((i) => names[i]))}`;
    throw new InputError(`${trouble}. Choose one with --column, ${choices}.${garbled}`);
  }
  const [value] = candidates;
  const ranges = (["open", "high", "low"] as const).map((role) => best(role, columns)[0] ?? -1);
  const isClose = !asked && best("close", [value]).length > 0;
  return {
    value,
    adjusted: isClose ? columns.find((i) => i !== value && isAdjustedClose(names[i])) : undefined,
    ranges: ranges.includes(-1) ? [] : ranges,
  };
}
