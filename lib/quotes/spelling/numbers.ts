export type DecimalMark = "." | ",";

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

// Thousands come in threes after a first group that does not start with 0. Indian lakhs come in twos.
const SPELLINGS: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?([1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?$/,
  ",": /^[+-]?(([1-9]\d{0,2}([. '’]\d{3})+|\d+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};

/** Without currency signs, per-cent signs, full-width digits or accountants' brackets. */
const undecorated = (cell: string): string =>
  cell
    .normalize("NFKC")
    .replace("−", "-")
    .replace(/^\((.*)\)$|^(\d[\d.,]*)-$/, "-$1$2")
    .replace(/^([+-]?)(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF) ?| ?(?:\p{Sc}|%|USD|EUR|GBP|CHF)$/gu, "$1");

/** The number that a cell spells under this decimal mark, or NaN if it spells none. */
export function parseNumber(cell: string, decimal: DecimalMark): number {
  if (decimal === "." && PLAIN.test(cell)) return Number(cell);
  const text = undecorated(cell);
  if (decimal === "." && PLAIN.test(text)) return Number(text);
  if (!SPELLINGS[decimal].test(text)) return Number.NaN;
  return Number(decimal === "." ? text.replace(/[, '’]/g, "") : text.replace(/[. '’]/g, "").replace(",", "."));
}

export const isNumber = (cell: string): boolean =>
  !Number.isNaN(parseNumber(cell, ".")) || !Number.isNaN(parseNumber(cell, ","));

/**
 * What the cells say of the decimal mark: the mark that most of the telling ones need, and failing that a cell whose
 * value depends on it.
 */
export function decimalEvidence(cells: Iterable<string>): { mark?: DecimalMark; doubtful?: string } {
  let [lead, telling] = [0, 0];
  let doubtful: string | undefined;
  for (const cell of cells) {
    const [point, comma] = [parseNumber(cell, "."), parseNumber(cell, ",")];
    if (Number.isNaN(point) !== Number.isNaN(comma)) {
      lead += Number.isNaN(comma) ? 1 : -1;
      if (++telling >= 100) break;
    } else if (point !== comma && !Number.isNaN(point)) doubtful ??= cell;
  }
  return telling > 0 ? { mark: lead >= 0 ? "." : "," } : { doubtful };
}
