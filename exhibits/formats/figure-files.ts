import type { TopLevelSpec } from "vega-lite";
import { svgToPdf } from "./pdf.ts";
import { svgToPng } from "./png.ts";
import { chartToSvg } from "./svg.ts";

export async function figureFiles(
  chart: TopLevelSpec,
  title: string,
): Promise<{ svg: string; png: Uint8Array; pdf: Uint8Array }> {
  const svg = await chartToSvg(chart);
  return { svg, png: svgToPng(svg), pdf: await svgToPdf(svg, title) };
}
