// Tables whose series run along the rows.
import { range } from "../../numerics/range.ts";
import { type Grid, gridOfRows, HEAD_ROWS } from "../series.ts";
import { looksLikeDate } from "../spelling/dates.ts";
import { isNumber } from "../spelling/numbers.ts";

/** A row shorter than this may well be one day of several series. */
const LEAST_LENGTH = 20;

/** The grid with a series in each column. It is turned if it is one long row of numbers, or has its dates along the top. */
export function upright(grid: Grid): Grid {
  const [top = []] = grid.head;
  const isMostly = (test: (cell: string) => boolean): boolean =>
    top.slice(0, HEAD_ROWS).filter(test).length > 0.9 * Math.min(top.length, HEAD_ROWS);
  if (top.length < LEAST_LENGTH) return grid;
  const hasDatesDown = grid.head.some((row, i) => i > 0 && looksLikeDate(row[0]));
  const isSideways = grid.head.length === 1 ? isMostly(isNumber) : !hasDatesDown && isMostly(looksLikeDate);
  if (!isSideways) return grid;
  const rows: string[][] = [];
  grid.forEachRow((row) => rows.push(row));
  const turned = range(top.length).map((c): [string[], number] => [rows.map((row) => row[c] ?? ""), c + 1]);
  const note =
    "The numbers run along a row, so each row was read as a series, and a line's number is that of a column.";
  return { ...grid, ...gridOfRows(turned), isAligned: false, notes: [...grid.notes, note] };
}
