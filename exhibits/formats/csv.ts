import { toCsv } from "../../lib/text/csv.ts";
import { ABSENT, type Column, type Entry, type Table, textOf, valuesOf } from "../table.ts";

const namesOf = (column: Column): string[] => (typeof column === "string" ? [column] : column.parts);

/** One rectangle, with one value to a field. Panels are stacked, and a first column tells them apart. */
export function tableCsv({ panels, number }: Table): string {
  const header = [
    ...new Set([...(panels.length > 1 ? ["Panel"] : []), ...panels.flatMap(({ columns }) => columns.flatMap(namesOf))]),
  ];
  const fieldsOf = (entry: Entry, column: Column): [string, string][] => {
    const parts = typeof column === "string" || valuesOf(entry).length === 0 ? [entry] : valuesOf(entry);
    return parts.map((part, i) => {
      const text = textOf(part, number);
      return [namesOf(column)[i], typeof part === "string" ? text : text.replace(ABSENT, "").replace("∞", "Infinity")];
    });
  };
  const rows = panels.flatMap(({ title = "", columns, rows }) =>
    rows.map((row) => {
      const fields = new Map([["Panel", title], ...row.flatMap((entry, c) => fieldsOf(entry, columns[c]))]);
      return header.map((name) => fields.get(name) ?? "");
    }),
  );
  return toCsv([header, ...rows]);
}
