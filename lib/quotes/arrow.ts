import { type Table, Type, tableFromIPC } from "@uwdata/flechette";
import { InputError } from "../errors.ts";
import type { Grid, ReadOptions } from "./series.ts";
import { demandFewCells, typedGrid } from "./typed.ts";

function open(bytes: Uint8Array): Table {
  try {
    return tableFromIPC(new Uint8Array(bytes), { useBigInt: true });
  } catch (error) {
    const advice = /compress|codec/i.test(String(error))
      ? 'it is a compressed Arrow table. Write it with compression="uncompressed".'
      : "it is a damaged Arrow table.";
    throw new InputError(advice);
  }
}

/** An Arrow IPC file or stream, Feather included. */
export function arrowGrid(bytes: Uint8Array, options: ReadOptions): Grid {
  const table = open(bytes);
  demandFewCells(table.numRows, table.numCols);
  const columns = table.schema.fields.map(({ name, type }, index) => {
    const column = table.getChildAt(index);
    const zone = type.typeId === Type.Timestamp ? type.timezone || null : type.typeId === Type.Date ? null : undefined;
    return { name, zone, at: (row: number) => column.at(row) };
  });
  return typedGrid(columns, table.numRows, options);
}
