// Finds the header among a file's first rows, and which column holds what.
import { demand, InputError } from "../errors.ts";
import { range } from "../numerics/range.ts";
import { looksLikeDate } from "./date-spellings.ts";
import { isNumber } from "./numbers.ts";
import { LIMITS, type ReadOptions } from "./series.ts";
import { hasRole, isKnownName, isMissing, plainName, preference, type Role } from "./vocabulary.ts";

/** Columns are indices, and −1 where the file has none. */
export interface Layout {
  /** How many rows come before the data. */
  skip: number;
  names: string[];
  hasHeader: boolean;
  value: number;
  /** What the value column's name says that it holds. */
  named: "prices" | "returns" | null;
  date: number;
  time: number;
  symbol: number;
  /** Open, high and low, if the file has all three. */
  ranges: number[];
  notes: string[];
}

/** A remark such as "Exported: 2022-06-07" holds a date, but is not one. */
const isValue = (cell: string): boolean => isNumber(cell) || (looksLikeDate(cell) && !/^#|\p{L}:/u.test(cell));
const filled = (row: string[]): number => row.filter((cell) => cell !== "").length;
const listed = (names: string[]): string =>
  `${names
    .slice(0, 20)
    .map((name) => `"${name}"`)
    .join(", ")}${names.length > 20 ? ", …" : ""}`;

/** The header is the row above the data that names most columns. Titles, units and ticker rows name fewer. */
function findHeader(head: string[][]): { header: number; skip: number } {
  const last = head.findLastIndex((row) => row.some(isNumber));
  const textColumns = head[Math.max(0, last - 1)]?.map((cell) => !isValue(cell) && !isMissing(cell)) ?? [];
  const isData = (row: string[]): boolean =>
    row.some(isValue) &&
    row.every((cell, i) => isValue(cell) || isMissing(cell) || (textColumns[i] && !hasRole("close", cell)));
  const width = head[Math.max(0, last - 1)]?.length ?? 0;
  const knownNames = (row: string[]): number => (isData(row) ? 0 : row.filter(isKnownName).length);
  const firstData = head.findIndex(
    (row) => isData(row) && row.length >= Math.min(width, 2) && filled(row) >= Math.min(width, 2),
  );
  const wideEnough = (row: string[]): number => Number(filled(row) >= width - 1);
  const merit = (row: string[]): number => 2 * knownNames(row) + wideEnough(row);
  const above = range(firstData < 0 ? head.length : firstData).filter((i) => !isData(head[i]));
  const header = above.reduce((best, i) => (best < 0 || merit(head[i]) >= merit(head[best]) ? i : best), -1);
  // Below the header, a row with any value in it is data, even if one of its cells is bad.
  const below = head.findIndex(
    (row, i) => i > header && (isData(row) || (row.some(looksLikeDate) && row.length >= width)),
  );
  const isTitle = header >= 0 && merit(head[header]) === 0;
  const oneColumn = width === 1 && header >= 0;
  return { header: isTitle ? -1 : header, skip: oneColumn ? header + 1 : below < 0 ? head.length : below };
}

export function findLayout(head: string[][], options: ReadOptions): Layout {
  demand(head.length > 0, "it is empty.");
  demand(
    head.every((row) => row.length <= LIMITS.columns),
    `it has more than ${LIMITS.columns} columns, which is the limit.`,
  );
  const { header, skip } = findHeader(head);
  const data = head.slice(skip);
  demand(data.length > 0, "it has no rows of numbers.");
  const notes: string[] = [];
  const width = header >= 0 ? head[header].length : Math.max(...data.map((row) => row.length));
  // yfinance spreads its header over rows called Price, Ticker and Date, and R leaves out the name of the row labels.
  const shift =
    header >= 0 &&
    data.every((row) => row.length === width + 1 && row[width] !== "" && looksLikeDate(row[0])) &&
    !head[header].some((name) => hasRole("date", name))
      ? 1
      : 0;
  const names = range(width + shift).map((i) => head[header]?.[i - shift] || `column ${i + 1}`);
  const tickers = head.slice(0, skip).find((row) => plainName(row[0]) === "ticker" && row !== head[header]);
  const cellsOf = (i: number): string[] => data.map((row) => row[i] ?? "").filter((cell) => !isMissing(cell));
  const mostly = (i: number, test: (cell: string) => boolean): boolean =>
    cellsOf(i).filter(test).length > cellsOf(i).length / 2;
  const best = (role: Role, among: number[]): number[] => {
    const matching = among.filter((i) => hasRole(role, names[i]));
    const top = Math.min(...matching.map((i) => preference(role, names[i])));
    return matching.filter((i) => preference(role, names[i]) === top);
  };

  let columns = range(names.length);
  const dated = columns.filter((i) => mostly(i, looksLikeDate));
  const isCounter = (i: number): boolean => mostly(i, (cell) => /^\d{1,3}$/.test(cell));
  const indexColumn = tickers && cellsOf(0).length > 0 ? 0 : undefined;
  const date =
    best("date", dated)[0] ??
    dated[0] ??
    indexColumn ??
    best(
      "date",
      columns.filter((i) => !isCounter(i) && cellsOf(i).length > 0),
    )[0] ??
    -1;
  columns = columns.filter((i) => i !== date);
  const time =
    best(
      "time",
      columns.filter((i) => mostly(i, (cell) => /^\d\d?:\d\d/.test(cell))),
    )[0] ?? -1;
  const symbol = best("symbol", columns)[0] ?? -1;
  columns = columns.filter((i) => i !== time && i !== symbol);
  if (tickers) {
    const chosen = chooseSymbol(
      [
        ...new Set(
          columns
            .filter((i) => i > 0 && isKnownName(names[i]))
            .map((i) => tickers[i])
            .filter(Boolean),
        ),
      ],
      options.symbol,
    );
    columns = columns.filter((i) => tickers[i] === chosen);
  }

  const wanted = options.column ?? (symbol < 0 && !tickers ? options.symbol : undefined);
  let candidates = wanted === undefined ? [] : namedColumn(wanted, names, columns);
  for (const role of options.returns ? (["returns", "close"] as const) : (["close", "returns"] as const)) {
    if (candidates.length === 0) candidates = best(role, columns);
  }
  if (candidates.length === 0) {
    const numbersRows = (i: number): boolean =>
      data.length > 2 && data.every((row, t) => +row[i] === +data[0][i] + t) && +data[0][i] <= 1;
    const unclaimed = (i: number): boolean => !isKnownName(names[i]) || plainName(names[i]) === "index";
    candidates = columns.filter(
      (i) => unclaimed(i) && !(columns.length > 1 && numbersRows(i)) && (columns.length === 1 || mostly(i, isNumber)),
    );
  }
  demand(columns.length > 0, "it has dates but no column of values.");
  if (candidates.length !== 1) {
    const trouble =
      candidates.length === 0 ? "no column is named as a price or a return" : "several columns could hold the series";
    const garbled = names.some((name) => /[^\x20-\x7e]/.test(name))
      ? " If these names look garbled, pass --encoding."
      : "";
    throw new InputError(
      `${trouble}. Choose one with --column, from ${listed(names.filter((_, i) => i !== date))}.${garbled}`,
    );
  }
  const [value] = candidates;
  const adjusted = names.find((name, i) => i !== value && /^adj/.test(plainName(name)));
  if (adjusted && wanted === undefined)
    notes.push(`Read "${names[value]}". For adjusted prices pass --column "${adjusted}".`);
  const ranges = (["open", "high", "low"] as const).map((role) => best(role, columns)[0] ?? -1);
  const isPrice = (["close", "open", "high", "low"] as const).some((role) => hasRole(role, names[value]));
  return {
    skip,
    names,
    hasHeader: header >= 0,
    value,
    date,
    time,
    symbol,
    notes,
    named: isPrice ? "prices" : hasRole("returns", names[value]) ? "returns" : null,
    ranges: ranges.includes(-1) ? [] : ranges,
  };
}

function namedColumn(wanted: string, names: string[], columns: number[]): number[] {
  const found = [
    columns.filter((i) => names[i] === wanted),
    columns.filter((i) => plainName(names[i]) === plainName(wanted)),
    columns.filter((i) => String(i + 1) === wanted),
  ].find((matches) => matches.length > 0);
  demand(
    found !== undefined,
    `it has no column "${wanted}" for --column or --symbol. Its columns are ${listed(names)}.`,
  );
  return found;
}

export function chooseSymbol(symbols: string[], wanted?: string): string {
  demand(
    wanted !== undefined || symbols.length <= 1,
    `it holds the symbols ${listed(symbols)}. Choose one with --symbol.`,
  );
  if (wanted === undefined) return symbols[0];
  const found =
    symbols.find((symbol) => symbol === wanted) ??
    symbols.find((symbol) => symbol.toLowerCase() === wanted.toLowerCase());
  demand(found !== undefined, `it has no symbol "${wanted}" for --symbol, only ${listed(symbols)}.`);
  return found;
}
