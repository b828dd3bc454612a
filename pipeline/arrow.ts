import {
  Column,
  columnFromArray,
  dateDay,
  float64,
  tableFromColumns,
  tableFromIPC,
  tableToIPC,
  timestamp,
  utf8,
} from "@uwdata/flechette";

export type Columns = Record<string, Float64Array | Uint8Array | string[]>;

const DAY = 86_400_000;

/** An Arrow IPC file. A column named "date" holds milliseconds, and is stored as dates, or as time stamps if need be. */
export function toArrow(columns: Columns): Uint8Array {
  const typed = Object.entries(columns).map(([name, values]): [string, Column<unknown>] => {
    // An empty column has no values to take its type from.
    if (values.length === 0) return [name, new Column([], Array.isArray(values) ? utf8() : float64())];
    if (Array.isArray(values)) return [name, columnFromArray(values, utf8())];
    if (name !== "date") return [name, columnFromArray(values)];
    return [name, columnFromArray([...values], values.every((time) => time % DAY === 0) ? dateDay() : timestamp())];
  });
  return tableToIPC(tableFromColumns(typed), { format: "file" }) as Uint8Array;
}

export interface ArrowTable {
  names: string[];
  has(name: string): boolean;
  numbers(name: string): Float64Array;
  texts(name: string): string[];
}

export function fromArrow(bytes: Uint8Array): ArrowTable {
  // Typed arrays need their bytes aligned, which a slice of a cache entry may not be.
  const table = tableFromIPC(new Uint8Array(bytes));
  return {
    names: table.names,
    has: (name) => table.names.includes(name),
    numbers(name) {
      const values = table.getChild(name).toArray();
      return values instanceof Float64Array ? values : Float64Array.from(values as ArrayLike<number>);
    },
    texts: (name) => [...table.getChild(name)],
  };
}
