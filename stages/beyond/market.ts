import { type Columns, fromArrow, toArrow } from "../../pipeline/arrow.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";

export const MEASURES = ["qlike", "log", "fz0", "hit"] as const;

/** One market's test days under every model. A rejected model has no columns. */
export default function market(_: object, inputs: Inputs): Outcome {
  const columns: Columns = {};
  for (const model of inputs.names) {
    const days = fromArrow(inputs.bytes(model));
    columns.date = days.numbers("date");
    for (const measure of MEASURES.filter(days.has)) columns[`${model}/${measure}`] = days.numbers(measure);
  }
  return { files: { days: toArrow(columns) } };
}
