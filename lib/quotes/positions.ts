// A file of positions: a column of names, and one of values, weights or quantities.

import { demand, listed } from "../errors.ts";
import type { Grid, ReadOptions } from "./series.ts";
import { gridAt, named, nameOfSource, type Source } from "./source.ts";
import { type DecimalMark, decimalEvidence, isNumber, parseNumber } from "./spelling/numbers.ts";
import { plainName, words } from "./spelling/vocabulary.ts";
import { findDecimal, rowError, shown } from "./table/columns.ts";

/** Earlier names are preferred, and so are earlier kinds of size. */
const HEADERS = {
  name: words("ticker symbol code ric isin name security asset instrument stock series holding description position"),
  value: words(
    "value market_value mv exposure notional amount position_value current_value money wert marktwert valor valeur",
  ),
  quantity: words(
    "quantity shares qty units contracts number_of_shares no_of_shares shares_held stück anzahl cantidad quantité",
  ),
  weight: words("weight weights weighting allocation portfolio_weight gewicht peso poids"),
  side: words("side direction long/short l/s"),
  currency: words("currency ccy währung"),
};
const KINDS = ["value", "quantity", "weight"] as const;
const TOTAL = /^(grand |sub|net |gross )?(total|sum|summe)s?:?$/i;

export interface Positions {
  kind: (typeof KINDS)[number];
  /** A short position's size is negative. */
  sizes: { name: string; size: number }[];
  notes: string[];
}

function columnOf(role: keyof typeof HEADERS, header: string[]): number {
  const names = header.map(plainName);
  return names.indexOf(HEADERS[role].find((name) => names.includes(name)) ?? "\0");
}

/** Nobody holds 1,000 shares to three decimals, so there the comma marks thousands. A weight never has thousands. */
function decimalOf(
  cells: string[],
  kind: Positions["kind"],
  grid: Grid,
  options: ReadOptions,
  notes: string[],
): DecimalMark {
  const { mark, doubtful } = decimalEvidence(cells);
  if (grid.decimal || mark || !doubtful || options.decimal) return grid.decimal ?? mark ?? options.decimal ?? ".";
  if (kind === "weight") return doubtful.includes(",") ? "," : ".";
  if (!doubtful.includes(",")) return findDecimal(cells, grid, 0, notes);
  notes.push(`${shown(doubtful)} was read as ${parseNumber(doubtful, ".")}.`);
  return ".";
}

function signOf(side: string, size: number, line: number): number {
  if (/^(s|short|sell)$/i.test(side)) return -1;
  if (/^(l|long|b|buy)$/i.test(side) && size >= 0) return 1;
  if (side === "") return Math.sign(size);
  throw rowError(
    line,
    `the side is ${shown(side)} and the size ${size}. Write long or short, or leave it to the sign.`,
  );
}

function positionsIn(grid: Grid, options: ReadOptions): Positions {
  const all: { row: string[]; line: number }[] = [];
  grid.forEachRow((row, line) => all.push({ row: row.map((cell) => cell.replace(/[\t\r\n]+/g, " ")), line }));
  demand(all.length > 0, "it is empty.");
  const top = all.findIndex(({ row }) => row.length > 1 && KINDS.some((kind) => columnOf(kind, row) >= 0));
  demand(
    top >= 0,
    `it needs a column of names, and one headed value, weight or quantity. Its first row is ${listed(all[0].row)}.`,
  );
  const header = all[top].row;
  const [kind, ...others] = KINDS.filter((each) => columnOf(each, header) >= 0);
  const [size, side, currency] = ([kind, "side", "currency"] as const).map((role) => columnOf(role, header));
  const holdsNames = (i: number): boolean =>
    ![size, side, currency].includes(i) && !isNumber(all[top + 1]?.row[i] ?? "");
  const name = columnOf("name", header) >= 0 ? columnOf("name", header) : header.findIndex((_, i) => holdsNames(i));
  demand(name >= 0, `it has no column of names, such as "Ticker". Its columns are ${listed(header)}.`);

  const notes = [...grid.notes];
  if (others.length > 0) notes.push(`Read the sizes from "${header[size]}".`);
  const rows = all.slice(top + 1).filter(({ row, line }) => {
    const isTotal = row.slice(0, name + 1).some((cell) => TOTAL.test(cell)) && line >= all[all.length - 1].line - 2;
    if (isTotal) notes.push(`Took line ${line} for a total, and not for a position.`);
    return !isTotal;
  });
  demand(rows.length > 0, "it has no positions.");
  const currencies = [...new Set(rows.map(({ row }) => row[currency]).filter(Boolean))];
  if (currencies.length > 1)
    notes.push(`The positions are in ${listed(currencies)}. They are added as if those were one currency.`);
  const decimal = decimalOf(
    rows.map(({ row }) => row[size] ?? ""),
    kind,
    grid,
    options,
    notes,
  );

  const lines = new Map<string, number>();
  const sizes = rows.map(({ row, line }) => {
    const cell = row[size] ?? "";
    if (row.slice(header.length).some(Boolean))
      throw rowError(
        line,
        `it has ${row.length} fields, but the header has ${header.length}. A number with a comma in it needs quotes.`,
      );
    if (!row[name]) throw rowError(line, "the position has no name.");
    const number = parseNumber(cell.replace(/^(\p{Sc}) ?\(/u, "($1"), decimal);
    if (!Number.isFinite(number))
      throw rowError(line, `the ${kind} of "${row[name]}" is ${shown(cell)}, which is not a number.`);
    const before = lines.get(row[name].toLowerCase());
    if (before)
      throw rowError(line, `"${row[name]}" is there twice, here and on line ${before}. Add the two together.`);
    lines.set(row[name].toLowerCase(), line);
    const scale = kind === "weight" && `${header[size]}${cell}`.includes("%") ? 100 : 1;
    return { name: row[name], size: (signOf(row[side] ?? "", number, line) * Math.abs(number)) / scale };
  });
  return { kind, sizes, notes };
}

export async function readPositions(source: Source, options: ReadOptions = {}): Promise<Positions> {
  try {
    return positionsIn(await gridAt(source, {}), options);
  } catch (error) {
    throw named(nameOfSource(source), error);
  }
}
