import type { BeyondDesign } from "../../exhibits/beyond/design.ts";
import { BEYOND_FIGURES } from "../../exhibits/beyond/figures.ts";
import { beyondHtml } from "../../exhibits/beyond/report.ts";
import { BEYOND_TABLES } from "../../exhibits/beyond/tables.ts";
import { figureFiles } from "../../exhibits/formats/figure-files.ts";
import { tableFiles } from "../../exhibits/formats/table-files.ts";
import { buildTable } from "../../exhibits/table.ts";
import { unguarded } from "../../lib/text/csv.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { csvRows, Findings } from "../findings.ts";

export default async function render({ design }: { design: BeyondDesign }, inputs: Inputs): Promise<Outcome> {
  const results = Findings.published(inputs.bytes("results"), inputs.bytes("notes"));
  const files: Outcome["files"] = {};
  const tables = Object.entries(BEYOND_TABLES).map(([id, exhibit]) => buildTable(id, exhibit, results, design));
  for (const [name, text] of tables.flatMap(tableFiles)) files[`tables/${name}`] = text;
  const figures: Record<string, string> = {};
  for (const [id, { draw, title }] of Object.entries(BEYOND_FIGURES)) {
    const drawn = await figureFiles(
      draw(results, design, () => []),
      title,
    );
    for (const [format, bytes] of Object.entries(drawn)) files[`figures/${id}.${format}`] = bytes;
    figures[id] = drawn.svg;
  }
  const answers = csvRows(inputs.bytes("answers"))
    .map((row) => row.map(unguarded))
    .map(([question, verdict, evidence, exhibit]) => ({ question, verdict, evidence, exhibit }));
  files["report.html"] = beyondHtml({ design, results, answers, tables, figures });
  return { files, warnings: design.missing };
}
