// Any columns of a file, for what is not one series: regressors, forecasts and positions.

import type { Refuse } from "./options.ts";
import type { ReadOptions } from "./series.ts";
import { layoutOf, named, nameOfSource, type Source } from "./source.ts";
import { parseDates } from "./table/dates.ts";
import { numbersOf } from "./table/interpret.ts";
import type { Layout } from "./table/layout.ts";
import { collectRows, type Rows } from "./table/rows.ts";
import { chooseSymbol } from "./table/symbols.ts";

export interface OpenTable {
  layout: Layout;
  notes: string[];
  /** In the order of the file. */
  read(columns: number[]): { values: Float64Array[]; dates: Float64Array | null; lines: number[] };
}

/** Any error that `use` throws gets the file's name. */
export async function withTable<T>(
  source: Source,
  options: ReadOptions,
  refuse: Refuse,
  use: (table: OpenTable) => T,
): Promise<T> {
  try {
    const layout = await layoutOf(source, options, refuse);
    const notes = [...layout.grid.notes];
    const read: OpenTable["read"] = (columns) => {
      const table = collectRows(layout, columns, () => true);
      const wanted = layout.symbol < 0 ? undefined : options.symbol;
      const rows = table.bySymbol.get(chooseSymbol([...table.bySymbol.keys()], wanted)) as Rows;
      notes.push(...table.notes);
      return {
        values: columns.map((column) => numbersOf(layout, rows, column, options, notes)),
        dates: parseDates(layout.dating && rows.stamps, rows.lines, options, { notes, refuse }),
        lines: rows.lines,
      };
    };
    return use({ layout, notes, read });
  } catch (error) {
    throw named(nameOfSource(source), error);
  }
}
