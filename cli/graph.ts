import { dvcYaml, graphMermaid, graphText } from "../pipeline/views.ts";
import { dvcStages } from "../stages/dvc.ts";
import { STAGES } from "../stages/index.ts";
import { builtCode } from "./project.ts";
import { print } from "./terminal.ts";

export default function graph(options: { mermaid?: boolean; dvc?: boolean }): number {
  print(
    options.dvc
      ? dvcYaml(dvcStages(process.cwd(), builtCode()))
      : options.mermaid
        ? graphMermaid(STAGES)
        : graphText(STAGES),
  );
  return 0;
}
