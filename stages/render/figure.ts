import { FIGURES } from "../../exhibits/figures/index.ts";
import { figureFiles } from "../../exhibits/formats/figure-files.ts";
import type { FigureId } from "../../exhibits/ids.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Curves } from "../curves.ts";
import { resultsOf } from "./results.ts";
import type { Shown } from "./shown.ts";

export default async function figure(
  { id, design }: { id: FigureId; design: Shown },
  inputs: Inputs,
): Promise<Outcome> {
  const curves = new Curves();
  for (const name of inputs.names.filter((name) => name.endsWith(".arrow"))) curves.read(inputs.bytes(name));
  return { files: await figureFiles(FIGURES[id].draw(resultsOf(inputs), design, curves.get), FIGURES[id].title) };
}
