// The names and the first rows of a file's first table, from which its layout is worked out.
import { demand } from "../../errors.ts";
import { memoize } from "../../numerics/memoize.ts";
import { range } from "../../numerics/range.ts";
import { demandWithinLimit, type Grid } from "../series.ts";
import { looksLikeDate } from "../spelling/dates.ts";
import { hasRole, isMissing, preference, type Role } from "../spelling/vocabulary.ts";
import { findHeader, firstTable } from "./header.ts";
import { type Names, namesOf } from "./names.ts";

export interface Sample extends Names {
  /** How many rows come before the data. */
  skip: number;
  hasHeader: boolean;
  /** The first rows of data. */
  data: string[][];
  columns: number[];
  /** Those that are not missing. */
  cellsOf(column: number): string[];
  mostly(column: number, test: (cell: string) => boolean): boolean;
  /** The columns whose names suit the role best. */
  best(role: Role, among: number[]): number[];
}

export function sampleOf(grid: Grid): Sample {
  demand(grid.head.length > 0, "it is empty.");
  for (const row of grid.head) demandWithinLimit("columns", row.length);
  const head = grid.hasNames ? grid.head : firstTable(grid.head);
  const { header, skip } = grid.hasNames ? { header: 0, skip: 1 } : findHeader(head);
  const data = head.slice(skip);
  demand(data.length > 0, "it has no rows of numbers.");
  // A merged heading leaves its row short, and the row of symbols beside it shows the true width.
  const headings = head
    .slice(0, skip)
    .filter((row, i) => i === header || (row.length > 3 && row.length === data[0].length));
  const width = Math.max(...(header >= 0 ? headings : data).map((row) => row.length));
  // R and pandas leave out the name of the row labels.
  const isLabelled = (row: string[]): boolean =>
    row.length === width + 1 &&
    row[width] !== "" &&
    (grid.isAligned || (looksLikeDate(row[0]) && !head[header].some((name) => hasRole("date", name))));
  const shift = Number(header >= 0 && data.every(isLabelled));
  const columns = range(width + shift);
  const labels = columns.map((i) => head[header]?.[i - shift] || `column ${i + 1}`);
  const named = namesOf(
    labels,
    head.slice(0, skip).filter((_, i) => i !== header),
    data,
  );
  const { fields } = named;
  const cellsOf = memoize((i: number) => data.map((row) => row[i] ?? "").filter((cell) => !isMissing(cell)));
  return {
    skip,
    ...named,
    data,
    hasHeader: header >= 0,
    columns,
    cellsOf,
    mostly: (i, test) => cellsOf(i).filter(test).length > cellsOf(i).length / 2,
    best(role, among) {
      const matching = among.filter((i) => hasRole(role, fields[i]));
      const top = Math.min(...matching.map((i) => preference(role, fields[i])));
      return matching.filter((i) => preference(role, fields[i]) === top);
    },
  };
}
