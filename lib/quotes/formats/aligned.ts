// Tables whose columns are parted by runs of spaces or tabs.
import { looksLikeDate } from "../spelling/dates.ts";
import { isNumber } from "../spelling/numbers.ts";
import { hasRole, isMissing } from "../spelling/vocabulary.ts";

const CLOCK = /^\d\d?:\d\d/;

const wordsOf = (line: string): string[] =>
  (line.match(/"[^"]*"|[^ \t\r]+/g) ?? []).map((word) => word.replace(/^"|"$/g, ""));

/** Whether a line is two or more values, with perhaps some labels, and nothing but spaces between them. */
export function isAlignedRow(line: string): boolean {
  const words = wordsOf(line);
  if (words.length < 2 || /,( |$)| ,/.test(line) || isNumber(line.trim())) return false;
  const values = words.filter(
    (word) => isNumber(word) || isMissing(word) || looksLikeDate(word) || /^[\d:]+$/.test(word),
  );
  const labels = words.filter((word) => !values.includes(word));
  // In "4 Jan 2021,104" the comma parts fields, and is no decimal mark.
  const allowed = line.includes(",") && !looksLikeDate(words[0]) ? 0 : words.length / 2;
  return words.some(isNumber) && labels.length <= allowed && !labels.some((word) => /[,;|]/.test(word));
}

/** Joins each word to the one before it where `belongs` says so. */
function joined(words: string[], belongs: (before: string, word: string) => boolean): string[] {
  const cells: string[] = [];
  for (const word of words) {
    if (cells.length > 0 && belongs(cells[cells.length - 1], word)) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
  }
  return cells;
}

const dataCells = (line: string): string[] =>
  joined(wordsOf(line), (before, word) => (CLOCK.test(word) && looksLikeDate(before)) || /^[AP]M$/.test(word));

/** A name may hold a space, so a header is split in whichever way fits the data. */
function headerCells(line: string, width: number): string[] {
  const words = wordsOf(line);
  const named = joined(words, (before, word) => /^adj(\.|usted)?$/i.test(before) || /^[([]/.test(word));
  const timed = joined(named, (before, word) => hasRole("date", before) && hasRole("time", word));
  const spaced = line.trim().split(/ {2,}|\s*\t\s*/);
  const ways = [named, spaced, timed];
  // Row labels may have no name.
  return (
    ways.find((cells) => cells.length === width) ?? ways.find((cells) => cells.length === width - 1) ?? [line.trim()]
  );
}

/** A way to split the lines of a table, given some of its rows. */
export function alignedSplitter(rows: string[]): { width: number; split(line: string): string[] } {
  const widths = rows.slice(0, 50).map((row) => dataCells(row).length);
  const width = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  const split = (line: string): string[] => {
    const cells = dataCells(line);
    const isData = /^[\s"]*[+-]?\.?\d/.test(line) || (cells.length === width && cells.some(isNumber));
    return isData ? cells : headerCells(line.replace(/^\s*[#%]\s*/, ""), width);
  };
  return { width, split };
}
