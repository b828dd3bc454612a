import { FIGURE_IDS } from "../../exhibits/ids.ts";
import { reportHtml } from "../../exhibits/report/page.ts";
import { toJson } from "../../pipeline/hash.ts";
import type { Manifest } from "../../pipeline/manifest.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { csvRows } from "../findings.ts";
import { leaves } from "../params/tree.ts";
import { resultsOf } from "./results.ts";
import type { Shown } from "./shown.ts";

export default function report(args: { design: Shown; isSample: boolean; stages: string[] }, inputs: Inputs): Outcome {
  const text = (name: string): string => Buffer.from(inputs.bytes(name)).toString();
  const manifests = args.stages.map((stage): Manifest => JSON.parse(text(`manifest/${stage}`)));
  const settingsOf = ({ params }: Manifest): [string, string][] =>
    leaves(params).map(([key, value]) => [key, toJson(value)]);
  const used = new Map(manifests.flatMap(settingsOf));
  const html = reportHtml({
    design: args.design,
    isSample: args.isSample,
    results: resultsOf(inputs),
    compared: csvRows(text("verdicts")).map(([exhibit, key, paper, ours, tolerance, kind, verdict]) => ({
      exhibit,
      key,
      paper,
      ours,
      tolerance,
      kind,
      verdict,
    })),
    conclusions: csvRows(text("conclusions")).map(([id, claim, verdict, evidence]) => ({
      id,
      claim,
      verdict,
      evidence,
    })),
    departures: csvRows(text("paperDesign")).flatMap(([key, paper]) =>
      used.has(key) && used.get(key) !== paper ? [{ key, paper, ours: used.get(key) ?? "" }] : [],
    ),
    figures: Object.fromEntries(FIGURE_IDS.map((id) => [id, text(id)])),
    stages: manifests.map((manifest) => ({
      ...manifest,
      name: manifest.stage,
      code: manifest.code.hash,
      settings: settingsOf(manifest),
    })),
  });
  return { files: { report: html } };
}
