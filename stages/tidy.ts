// Summaries across markets and seeds, by arquero, on tables with one row for each market or seed and group.
import { type ColumnTable, from, op } from "arquero";
import type { Findings } from "./findings.ts";

export type Row = Record<string, string | number | undefined>;

/** A member's numbers under a prefix. The last part of a key names the column, and the parts before it the group. */
export function rowsUnder({ numbers }: Findings, prefix = ""): Row[] {
  const rows = new Map<string, Row>();
  for (const [key, value] of numbers) {
    if (!key.startsWith(prefix)) continue;
    const cut = key.lastIndexOf("/");
    const group = key.slice(prefix.length, cut);
    const row = rows.get(group) ?? { group };
    row[key.slice(cut + 1)] = value;
    rows.set(group, row);
  }
  return [...rows.values()];
}

/** How to reduce one column of a group to a number. */
export type Summary = [how: "mean" | "sum" | "min" | "max", column: string];

export const tidy = (rows: Row[], columns: string[]): ColumnTable => from(rows, [...new Set(columns)]);

/**
 * Each group's summaries over `members` rows. arquero skips what is missing, so a column that some member lacks is
 * given as NaN: nothing is averaged over the rest.
 */
export function summarise<Name extends string>(
  rows: Row[],
  members: number,
  summaries: Record<Name, Summary>,
): Map<string, Record<Name, number>> {
  const wanted = Object.entries<Summary>(summaries);
  const aggregates = wanted.flatMap(([name, [how, column]]) => [
    [name, op[how === "mean" ? "sum" : how](column)],
    [`${name} count`, op.valid(column)],
  ]);
  const table = tidy(rows, ["group", ...wanted.map(([, [, column]]) => column)]);
  const groups = table.groupby("group").rollup(Object.fromEntries(aggregates)).objects() as Record<string, number>[];
  const finish = (group: Record<string, number>, name: string, [how]: Summary): number =>
    group[`${name} count`] === members ? group[name] / (how === "mean" ? members : 1) : Number.NaN;
  return new Map(
    groups.map((group) => [
      String(group.group),
      Object.fromEntries(wanted.map(([name, summary]) => [name, finish(group, name, summary)])) as Record<Name, number>,
    ]),
  );
}
