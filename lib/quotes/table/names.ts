// What the header rows say of each column: its name, its field, such as Close, and its symbol, such as AAA.
import { parseNumber } from "../spelling/numbers.ts";
import { hasRole, isKnownName, plainName, preference } from "../spelling/vocabulary.ts";

export interface Names {
  /** What a column is called in messages and results. */
  names: string[];
  /** The part of each name that tells the column's role. */
  fields: string[];
  /** Each column's symbol, if several columns go to a symbol. */
  tickers?: string[];
  /** Other names by which a column can be asked for. */
  aliases: string[][];
}

const isField = (name: string): boolean => isKnownName(name) && !hasRole("symbol", name) && !hasRole("date", name);
const isUnnamed = (name = ""): boolean => /^(|column \d+|Unnamed: \d+.*)$/.test(name);

/** A spreadsheet merges the cells of a repeated heading, and keeps the text in the first. */
function filledRight(row: string[], width: number): string[] {
  const cells = [row[0] ?? ""];
  for (let i = 1; i < width; i++) cells.push(isUnnamed(row[i]) && i > 1 ? cells[i - 1] : (row[i] ?? ""));
  return cells;
}

/** A row of fields and a row of symbols, in either order, as pandas writes yfinance's table. */
function fromTwoRows(header: string[], others: string[][]): Names | undefined {
  const fields = filledRight(header, header.length);
  const isSymbols = (row: string[]): boolean => {
    const pairs = row.slice(1).map((symbol, i) => `${symbol} ${fields[i + 1]}`);
    const symbols = new Set(row.slice(1));
    const isBlocks = symbols.size < pairs.length && new Set(fields.slice(1)).size < pairs.length;
    return (
      !symbols.has("") && new Set(pairs).size === pairs.length && (isBlocks || new Set(fields.slice(1)).size === 1)
    );
  };
  const rows = others.map((row) => filledRight(row, header.length));
  const hasFields = fields.length > 2 && fields.slice(1).filter(isField).length > fields.length / 2;
  const tickers = rows.find((row) => plainName(row[0]) === "ticker") ?? (hasFields ? rows.find(isSymbols) : undefined);
  return tickers && { names: fields, fields, tickers, aliases: [] };
}

/** Datastream's row of codes lies below its row of names, such as "ALPHA MINING - TOT RETURN IND". */
function fromDatastream(header: string[], others: string[][]): Names | undefined {
  const [full, codes] = ["name", "code"].map((label) => [header, ...others].find((row) => plainName(row[0]) === label));
  if (!full || !codes) return undefined;
  const short = full.map((name) => name.replace(/ - (?!.* - ).*$/, ""));
  const names = header.map((_, i) => {
    const choices = [short, full].filter((row) => row[i] && row.indexOf(row[i]) === row.lastIndexOf(row[i]));
    return choices[0]?.[i] ?? codes[i] ?? header[i];
  });
  return { names, fields: header.map((name, i) => codes[i] ?? name), aliases: [codes, full] };
}

const FIELD = "(adj(?:usted)?[._ ]*close|adjusted|close|open|high|low|volume|price|returns?|ret)";
const FIELD_FIRST = new RegExp(`^${FIELD}(?:[._ :|/-]+(.+)| ?\\((.+)\\))$`, "i");
const FIELD_LAST = new RegExp(`^(.+?)[._ :|/-]+${FIELD}$`, "i");

/** "Close_AAA", "AAA.Close", or a pair as Python prints it. */
function splitName(name: string): { field: string; symbol: string } {
  const [, first, second] = /^\(['"](.*?)['"], ['"](.*?)['"]\)$/.exec(name) ?? [];
  if (first !== undefined) {
    const [field, symbol] = second && isField(second) && !isField(first) ? [second, first] : [first, second];
    return { field, symbol };
  }
  const [, field, symbol, bracketed] = FIELD_FIRST.exec(name) ?? [];
  if (field) return { field, symbol: symbol ?? bracketed };
  const [, before, after] = FIELD_LAST.exec(name) ?? [];
  return { field: after ?? name, symbol: before ?? "" };
}

function fromCompoundNames(names: string[]): Names | undefined {
  const arePairs = names.some((name) => /^\(['"].*['"]\)$/.test(name));
  const hasPlainClose = names.some(
    (name) => !name.includes("(") && hasRole("close", name) && preference("close", name) < 100,
  );
  const parts = names.map(splitName);
  const compound = parts.filter(({ symbol }) => symbol !== "");
  const symbols = new Set(compound.map(({ symbol }) => symbol));
  const hasClose = compound.some(({ field }) => hasRole("close", field));
  if (!arePairs && (hasPlainClose || !hasClose || symbols.size === compound.length)) return undefined;
  return { names, fields: parts.map(({ field }) => field), tickers: parts.map(({ symbol }) => symbol), aliases: [] };
}

const LETTERS: Record<string, string> = { o: "open", h: "high", l: "low", c: "close", v: "volume" };

/** O, H, L and C are stocks too, so the letters count as fields only if each close lies within its range. */
function fromLetters(names: string[], data: string[][]): Names | undefined {
  const [high, low, close] = ["h", "l", "c"].map((letter) => names.findIndex((name) => name.toLowerCase() === letter));
  const isBar = (row: string[]): boolean => {
    const [h, l, c] = [high, low, close].map((i) => parseNumber((row[i] ?? "").replace(",", "."), "."));
    return l <= c && c <= h && h < 2 * l;
  };
  if (data.filter(isBar).length <= 0.9 * data.length) return undefined;
  return { names, fields: names.map((name) => LETTERS[name.toLowerCase()] ?? name), aliases: [] };
}

/** `others` are the other rows above the data. */
export function namesOf(header: string[], others: string[][], data: string[][]): Names {
  const names = header.map((name) => name.replace(/\s*[\r\n]\s*/g, " "));
  return (
    fromDatastream(names, others) ??
    fromTwoRows(names, others) ??
    fromCompoundNames(names) ??
    fromLetters(names, data) ?? { names, fields: names, aliases: [] }
  );
}
