// Walks the first table, and tells its data from the titles, footers and further tables around it.

import { demand } from "../../errors.ts";
import { memoize } from "../../numerics/memoize.ts";
import { isIsoDay } from "../../text/dates.ts";
import { demandWithinLimit } from "../series.ts";
import { isMissing, isMissingLetter } from "../spelling/vocabulary.ts";
import { rowError, shown } from "./columns.ts";
import { filled, isValue } from "./header.ts";
import type { Layout } from "./layout.ts";

/** The rows of one symbol. */
export interface Rows {
  /** By the index of the column. */
  cells: Map<number, string[]>;
  stamps: string[];
  lines: number[];
}

export interface Table {
  /** A file with no column of symbols has the one symbol "". Those that were not wanted have no rows. */
  bySymbol: Map<string, Rows>;
  /** How many rows had no date, or were not data. */
  skipped: number;
  notes: string[];
}

const REMARK =
  /^(grand |sub)?(totals?|sum|average|mean|highest|lowest|source|notes?|downloaded|disclaimer|copyright)\b|^[©*]|^#(?!N|\w+[!?]|DIV)/i;

const shapeOf = (text: string): string =>
  text
    .replace(/\d{1,2}(?!\d)/g, "9")
    .replace(/\d/g, "9")
    .replace(/\p{L}+/gu, "a");
const withoutDigits = (row: string[]): string => row.join(" ").replace(/\d+/g, "").trim();

/** Whether a row is words where the table has dates or, with no dates, where it has numbers. */
function wordsTest({ dating, mostly, free }: Layout): (row: string[], stamp: string) => boolean {
  const isWord = (cell = ""): boolean =>
    !/^[+-]?[\d.]+$/.test(cell) && !isMissing(cell) && !isMissingLetter(cell) && !isValue(cell);
  if (!dating) {
    const column = free.find((i) => mostly(i, isValue)) ?? free[0];
    return (row) =>
      REMARK.test(row[0]) ||
      (isWord(row[column]) && !row.some((cell, i) => i > 0 && isValue(cell))) ||
      (row.length <= column && isWord(row[0]));
  }
  return (row, stamp) => {
    if (isIsoDay(stamp) || /^-?\d[\d\-/.: T]*$/.test(stamp)) return false;
    // A mistyped date has a value beside it, and must be reported and not skipped.
    if (/^\d/.test(stamp)) return filled(row) === 1 && isWord(stamp);
    return isMissing(stamp) ? !row.some(isValue) && row.some(isWord) : !isValue(stamp) || REMARK.test(stamp);
  };
}

export function collectRows(layout: Layout, wanted: number[], isWanted: (symbol: string) => boolean): Table {
  const { grid, names, dating, symbol, skip } = layout;
  const table: Table = { bySymbol: new Map(), skipped: 0, notes: [] };
  const above = new Set(grid.head.slice(0, skip).map(withoutDigits));
  const isWords = wordsTest(layout);
  const aboveExactly = new Set(grid.head.slice(0, skip).map(String));
  let pending: { row: string[]; line: number }[] = [];
  let [seen, lastLine, lastStamp, isOver] = [0, 0, "", false];

  const isStrange = ({ row }: { row: string[] }): boolean => !above.has(withoutDigits(row)) && !REMARK.test(row[0]);

  /** Words with data below them are a repeated heading, a remark, or the start of another table. */
  const opensTable = (stamp: string, rows?: Rows): boolean => {
    const strange = pending.filter(isStrange);
    const hasHeader = pending.some(
      ({ row }) => aboveExactly.has(String(row)) || (filled(row) > 1 && !row.some(isValue)),
    );
    if (hasHeader && strange.length > 0) return true;
    if (!dating) return pending[0].line > lastLine + 1 && (hasHeader || strange.length > 0);
    return shapeOf(stamp) !== shapeOf(lastStamp) && /^\d+$/.test(stamp)
      ? true
      : (hasHeader || strange.length > 0) && stamp !== lastStamp && rows?.stamps[0] === stamp;
  };

  const demandRemarks = (): void => {
    const stray = pending.filter(isStrange).find(({ row }) => !dating || row.some(isValue));
    if (!stray) return;
    const cell = shown(dating?.stampOf(stray.row) ?? stray.row[wanted[0]] ?? stray.row[0]);
    throw rowError(stray.line, `${cell} is not a ${dating ? "date" : "number"}. Correct it, or remove the row.`);
  };

  const demandWidth = (row: string[], line: number): void => {
    const fields = `it has ${row.length} fields, but the header has ${names.length}.`;
    if (row.length > names.length && row.slice(names.length).some((cell) => cell !== "")) {
      throw rowError(
        line,
        `${fields} A ${grid.isAligned ? "cell with a space" : "number with a comma"} in it needs quotes.`,
      );
    }
    if (grid.isAligned && row.length < names.length && row.length > (dating ? 1 : 0)) {
      throw rowError(line, `${fields} Spaces do not show which is empty, so write NA there.`);
    }
  };

  const indices = [...new Set(wanted)];
  const rowsOf = memoize((owner: string) => {
    const rows: Rows = { cells: new Map(indices.map((i) => [i, []])), stamps: [], lines: [] };
    table.bySymbol.set(owner, rows);
    return { owner, rows, columns: isWanted(owner) ? [...rows.cells.values()] : undefined };
  });
  let current: ReturnType<typeof rowsOf> | undefined;

  grid.forEachRow((row, line) => {
    if (seen++ < skip || isOver) return;
    const stamp = dating?.stampOf(row) ?? "";
    if (isWords(row, stamp)) return void pending.push({ row, line });
    const owner = symbol < 0 ? "" : (row[symbol] ?? "");
    if (pending.length > 0) {
      isOver = lastLine > 0 && opensTable(stamp, table.bySymbol.get(owner));
      if (isOver)
        return void table.notes.push(
          `Read the first table only. Another begins on line ${pending[0].line}: save it apart to read it.`,
        );
      demandRemarks();
      table.skipped += pending.length;
      pending = [];
    }
    demandWidth(row, line);
    if (dating && isMissing(stamp)) return void table.skipped++;
    lastLine = line;
    lastStamp = stamp;
    if (owner !== current?.owner) current = rowsOf(owner);
    const { rows, columns } = current;
    if (!columns) return;
    for (let k = 0; k < columns.length; k++) columns[k].push(row[indices[k]] ?? "");
    if (dating) rows.stamps.push(stamp);
    rows.lines.push(line);
  });
  if (!isOver && pending.length > 0) {
    table.skipped += pending.length;
    table.notes.push(`Took line ${pending[0].line} on for a footer: ${shown(pending[0].row.join(" ").trim())}.`);
  }
  demand(table.bySymbol.size > 0, "it has no rows of numbers.");
  for (const { lines } of table.bySymbol.values()) demandWithinLimit("rows", lines.length);
  return table;
}
