import { type Table, Type, tableFromIPC } from "@uwdata/flechette";
import { demand, InputError } from "../errors.ts";
import { range } from "../numerics/range.ts";
import { formatDate, wallClock } from "../text/dates.ts";
import { type Grid, HEAD_ROWS, LIMITS } from "./series.ts";

function open(bytes: Uint8Array): Table {
  try {
    return tableFromIPC(new Uint8Array(bytes));
  } catch (error) {
    const advice = /compress|codec/i.test(String(error))
      ? 'it is a compressed Arrow table. Write it with compression="uncompressed".'
      : "it is a damaged Arrow table.";
    throw new InputError(advice);
  }
}

/** An Arrow IPC file or stream, Feather included. A time stamp with a zone is dated in that zone. */
export function arrowGrid(bytes: Uint8Array): Grid {
  const table = open(bytes);
  demand(table.numRows <= LIMITS.rows, `it has more than ${LIMITS.rows} rows, which is the limit.`);
  const cells = table.schema.fields.map(({ type }, index): ((row: number) => string) => {
    const column = table.getChildAt(index);
    const isTime = type.typeId === Type.Date || type.typeId === Type.Timestamp;
    const zone = type.typeId === Type.Timestamp ? type.timezone : null;
    const local = zone && zone !== "UTC" && !/^[+-]/.test(zone) ? wallClock(zone) : undefined;
    const [, hours = 0, minutes = 0] = /^[+-](\d+):(\d+)/.exec(zone ?? "") ?? [];
    const offset = (zone?.startsWith("-") ? -60_000 : 60_000) * (60 * Number(hours) + Number(minutes));
    return (row) => {
      const value = column.at(row);
      if (value === null || value === undefined) return "";
      if (!isTime) return String(value).trim();
      return zone === "UTC" ? new Date(value).toISOString() : formatDate(local ? local(value) : value + offset);
    };
  });
  const header = table.schema.fields.map(({ name }) => name);
  const rowAt = (row: number): string[] => cells.map((cell) => cell(row));
  return {
    head: [header, ...range(Math.min(table.numRows, HEAD_ROWS)).map(rowAt)],
    forEachRow(visit) {
      visit(header, 0);
      for (let row = 0; row < table.numRows; row++) visit(rowAt(row), row + 1);
    },
    decimal: ".",
    notes: [],
  };
}
