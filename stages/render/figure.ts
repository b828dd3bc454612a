import { FIGURES } from "../../exhibits/figures/index.ts";
import { figureFiles } from "../../exhibits/formats/figure-files.ts";
import type { FigureId } from "../../exhibits/ids.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Curves } from "../curves.ts";
import { stageFile } from "../paths.ts";
import { resultsOf } from "./results.ts";
import type { Shown } from "./shown.ts";

export default async function figure(
  { id, design }: { id: FigureId; design: Shown },
  inputs: Inputs,
): Promise<Outcome> {
  const curves = new Curves();
  const isOwn = (name: string): boolean => FIGURES[id].stages.some((stage) => name.startsWith(stageFile(stage, "")));
  for (const name of inputs.names.filter(isOwn)) curves.read(inputs.bytes(name));
  return { files: await figureFiles(FIGURES[id].draw(resultsOf(inputs), design, curves.get), FIGURES[id].title) };
}
