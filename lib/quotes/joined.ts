// The columns of --with, and their join to a series by date.

import { demand } from "../errors.ts";
import { pick } from "../numerics/statistics.ts";
import { formatDate } from "../text/dates.ts";
import { withTable } from "./columns.ts";
import type { Column, ExtraOptions, ReadOptions } from "./series.ts";
import { nameOfSource } from "./source.ts";
import { chronological } from "./table/keep.ts";
import { extraColumn } from "./table/layout.ts";

/** Oldest first, with no missing value. */
export interface DatedColumn extends Column {
  file: string;
  dates: Float64Array;
}

export interface Joined {
  /** As they were asked for. */
  columns: Map<string, DatedColumn>;
  /** Of every column that the files have. */
  names: string[];
}

export async function joinedColumns(options: ReadOptions & ExtraOptions): Promise<Joined> {
  const { measure, regressor = [], dateFormat, timezone, symbol } = options;
  const joined: Joined = { columns: new Map(), names: [] };
  for (const source of options.with ?? []) {
    // The series' flags serve this file too, so one that does not apply to it is no error.
    await withTable(
      source,
      { dateFormat, timezone, symbol },
      () => undefined,
      ({ layout, read }) => {
        joined.names.push(...layout.free.map((i) => layout.names[i]));
        for (const asked of [measure ?? [], regressor].flat()) {
          const column = extraColumn(asked, layout, layout.free);
          if (column === undefined || joined.columns.has(asked)) continue;
          const {
            values: [values],
            dates,
            lines,
          } = read([column]);
          demand(dates !== null, "it has no dates, so --with cannot join it.");
          const known = [...lines.keys()].filter((row) => !Number.isNaN(values[row]));
          const rows = chronological(known, dates, values, lines, []);
          const kept = { values: pick(values, rows), dates: pick(dates, rows), lines: pick(lines, rows) };
          joined.columns.set(asked, { ...kept, name: layout.names[column], file: nameOfSource(source) });
        }
      },
    );
  }
  return joined;
}

const spanOf = (dates: Float64Array): string =>
  dates.length > 0 ? `runs from ${formatDate(dates[0])} to ${formatDate(dates[dates.length - 1])}` : "is empty";

/** For each date, the column's last row up to it, or −1. */
export function rowsAsOf(dates: Float64Array | null, column: DatedColumn): number[] {
  demand(dates !== null, `it has no dates, so ${column.file} cannot be joined to it.`);
  let [row, shared] = [-1, 0];
  const rows = Array.from(dates, (date) => {
    while (column.dates[row + 1] <= date) row++;
    if (column.dates[row] === date) shared++;
    return row;
  });
  demand(
    shared >= dates.length / 2,
    `it shares only ${shared} of its ${dates.length} dates with "${column.name}" of ${column.file}, and needs half. It ${spanOf(dates)}, and that ${spanOf(column.dates)}. Cut it to the period that they share.`,
  );
  return rows;
}
