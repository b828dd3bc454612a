// A table names its results by key. Each format then prints them, and the report prints the paper's beside them.

import { type CellName, DENSITY_LABELS, RULE_LABELS, splitName } from "../lib/scoring/names.ts";
import type { Design, Exhibit, Results } from "./results.ts";
import { captionOf } from "./wording.ts";

export interface Value {
  key: string;
  format(value: number): string;
}

export type Entry = string | Value | (string | Value)[];

/** A column whose entries hold several values gives a name to each, and CSV gives each a column. */
export type Column = string | { label: string; parts: string[] };

export interface Panel {
  title?: string;
  columns: Column[];
  rows: Entry[][];
  /** The columns that hold words and not numbers, by position. */
  words: number[];
}

export interface TableExhibit<D = Design> extends Exhibit<D> {
  panels(design: D, results: Results): Panel[];
  /** What this run lacks. */
  remarks?(design: D, results: Results): string[];
}

export interface Table {
  id: string;
  title: string;
  caption: string;
  panels: Panel[];
  number: Results["number"];
}

export const ABSENT = "–";

const partsOf = (entry: Entry): (string | Value)[] => (Array.isArray(entry) ? entry : [entry]);
export const valuesOf = (entry: Entry): Value[] => partsOf(entry).filter((part) => typeof part !== "string");
export const labelOf = (column: Column): string => (typeof column === "string" ? column : column.label);

export function textOf(entry: Entry, number: Results["number"]): string {
  const values = valuesOf(entry);
  if (values.length > 0 && number(values[0].key) === undefined) return ABSENT;
  const print = ({ key, format }: Value): string => {
    const value = number(key);
    return value === undefined ? ABSENT : Number.isFinite(value) ? format(value) : `${value < 0 ? "-" : ""}∞`;
  };
  return partsOf(entry)
    .map((part) => (typeof part === "string" ? part : print(part)))
    .join("");
}

/** With an exponent of two digits, as the paper prints them. */
const exponential = (value: number, digits: number): string =>
  value.toExponential(digits).replace(/e([+-])(\d)$/, "e$10$2");

const decimal = (value: number, digits: number): string =>
  Math.abs(value) >= 1e9 ? exponential(value, 2) : value.toFixed(digits).replace(/^-(?=[0.]+$)/, "");

export const fixed = (key: string, digits: number): Value => ({ key, format: (value) => decimal(value, digits) });

export const whole = (key: string): Value => fixed(key, 0);

export const signed = (key: string, digits: number): Value => ({
  key,
  format: (value) => decimal(value, digits).replace(/^(?=\d)/, "+"),
});

export const scientific = (key: string): Value => ({ key, format: (value) => exponential(value, 2) });

export const significant = (key: string, digits: number): Value => ({
  key,
  format: (value) =>
    Math.abs(value) < 1e-4 ? exponential(value, digits - 1) : String(Number(value.toPrecision(digits))),
});

export const yesNo = (key: string): Value => ({ key, format: (value) => (value ? "yes" : "no") });

export const bracketed = (value: Value, error: Value): Entry => [value, " (", error, ")"];
export const withErrorColumn = (label: string): Column => ({ label, parts: [label, `${label} s.e.`] });

export const outOf = (count: string, total: string): Entry => [whole(count), "/", whole(total)];
export const outOfColumn = (label: string): Column => ({ label, parts: [label, `${label} out of`] });

export function densityAndRule(cell: CellName, { model }: Design): string[] {
  const [density, rule] = splitName(cell);
  return [density === "T" ? `Student t(${model.nu})` : DENSITY_LABELS[density], RULE_LABELS[rule]];
}

export function buildTable<D>(id: string, exhibit: TableExhibit<D>, results: Results, design: D): Table {
  const panels = exhibit.panels(design, results);
  const values = panels.flatMap(({ rows }) => rows.flat()).flatMap(valuesOf);
  const hasGaps = values.some(({ key }) => results.number(key) === undefined);
  const remarks = [
    ...(hasGaps ? [`"${ABSENT}" marks a result that this run lacks.`] : []),
    ...(exhibit.remarks?.(design, results) ?? []),
  ];
  return {
    id,
    title: exhibit.title,
    caption: [captionOf(exhibit, design), ...remarks].join(" "),
    panels,
    number: results.number,
  };
}
