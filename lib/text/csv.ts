/** A spreadsheet would run such text as a formula. A plain signed number is left alone. */
const looksLikeFormula = (text: string): boolean =>
  /^\s*[=+\-@\t\r]/.test(text) && !/^[+-]?(\d+\.?\d*(e[+-]?\d+)?|Infinity)$/.test(text);

const quoted = (text: string): string => (/[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

export type CsvRow = (string | number)[];

/** One line of CSV that reads back exactly, for files that only programs open. */
export const exactCsvLine = (row: CsvRow): string => `${row.map((cell) => quoted(String(cell))).join(",")}\n`;

/** One line of CSV that is safe in a spreadsheet: text that would be a formula gets a leading apostrophe. */
export const csvLine = (row: CsvRow): string =>
  exactCsvLine(row.map((cell) => (typeof cell === "string" && looksLikeFormula(cell) ? `'${cell}` : cell)));

export const toCsv = (rows: CsvRow[]): string => rows.map(csvLine).join("");

/** Takes off the apostrophe that `csvLine` puts on. */
export const unguarded = (text: string): string =>
  text.startsWith("'") && looksLikeFormula(text.slice(1)) ? text.slice(1) : text;
