import { tableFiles } from "../../exhibits/formats/table-files.ts";
import { buildTables } from "../../exhibits/tables/index.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { resultsOf } from "./results.ts";
import type { Shown } from "./shown.ts";

export default function tables({ design }: { design: Shown }, inputs: Inputs): Outcome {
  const files = buildTables(resultsOf(inputs), design).flatMap(tableFiles);
  return { files: Object.fromEntries(files) };
}
