import { tableCsv } from "../../exhibits/formats/csv.ts";
import { tableLatex } from "../../exhibits/formats/latex.ts";
import { tableMarkdown } from "../../exhibits/formats/markdown.ts";
import { buildTables } from "../../exhibits/tables/index.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { resultsOf } from "./results.ts";
import type { Shown } from "./shown.ts";

export default function tables({ design }: { design: Shown }, inputs: Inputs): Outcome {
  const files = buildTables(resultsOf(inputs), design).flatMap((table) => [
    [`${table.id}.csv`, tableCsv(table)],
    [`${table.id}.md`, tableMarkdown(table)],
    [`${table.id}.tex`, tableLatex(table)],
  ]);
  return { files: Object.fromEntries(files) };
}
