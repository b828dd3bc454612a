import type { Table } from "../table.ts";
import { tableCsv } from "./csv.ts";
import { tableLatex } from "./latex.ts";
import { tableMarkdown } from "./markdown.ts";

export const tableFiles = (table: Table): [name: string, text: string][] => [
  [`${table.id}.csv`, tableCsv(table)],
  [`${table.id}.md`, tableMarkdown(table)],
  [`${table.id}.tex`, tableLatex(table)],
];
