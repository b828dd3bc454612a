import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

/** Vega has these, but its declarations lack them. */
const { textMetrics, resetSVGDefIds } = vega as unknown as {
  textMetrics: { width(item: { fontSize?: number }, text: unknown): number };
  resetSVGDefIds(): void;
};

/** Without `widthOf` Vega only guesses how wide text is, and lays legends and titles out badly. */
export async function renderChart(
  chart: TopLevelSpec,
  widthOf: (text: string, fontSize: number) => number,
): Promise<string> {
  textMetrics.width = ({ fontSize = 11 }, text) => widthOf(String(text ?? ""), fontSize);
  resetSVGDefIds();
  const view = new vega.View(vega.parse(compile(chart).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  // A solid line needs no dash pattern, and pdfkit refuses one with a gap of zero.
  return `${svg.replaceAll(' stroke-dasharray="1,0"', "")}\n`;
}
