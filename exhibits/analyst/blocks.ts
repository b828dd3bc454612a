// What a command has to say, as paragraphs and tables that a terminal or a page can lay out.

import { grouped, significant } from "../../lib/text/numbers.ts";

export interface Grid {
  rows: string[][];
  /** Whether the first row is a header. By default it is. */
  hasHeader?: boolean;
  /** The columns that are set left. By default the first. */
  words?: number[];
}

export type Block = string | Grid;

export const digits = (value: number | null | undefined, count = 4): string =>
  value === null || value === undefined ? "–" : significant(value, count);

export const pValue = (p: number | null): string => (p === null ? "–" : p < 0.001 ? "<.001" : p.toFixed(3));

/** Rounded to the second digit of its Monte Carlo error. */
export function withError(value: number, error = 0): string {
  if (error === 0) return digits(value);
  const places = 1 - Math.floor(Math.log10(error));
  const rounded = (x: number): string =>
    grouped(places >= 0 ? x.toFixed(places) : Math.round(x * 10 ** places) * 10 ** -places);
  return places > 8 || error > 1e15
    ? `${digits(value, 3)} ±${digits(error, 3)}`
    : `${rounded(value)} ±${rounded(error)}`;
}

/** "A", "A and B", "A, B and C". */
export const joined = (names: string[]): string => names.join(", ").replace(/, (?!.*, )/, " and ");
