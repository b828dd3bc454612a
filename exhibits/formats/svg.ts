import { type Font, openSync } from "fontkit";
import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { FONT_FILE } from "./font.ts";

/** Vega has these, but its declarations lack them. */
const { textMetrics, resetSVGDefIds } = vega as unknown as {
  textMetrics: { width(item: { fontSize?: number }, text: unknown): number };
  resetSVGDefIds(): void;
};

const font = openSync(FONT_FILE) as Font;

// Without a canvas Vega only guesses how wide text is, and lays legends and titles out badly.
textMetrics.width = ({ fontSize = 11 }, text) =>
  (font.glyphsForString(String(text ?? "")).reduce((width, glyph) => width + glyph.advanceWidth, 0) * fontSize) /
  font.unitsPerEm;

export async function chartToSvg(chart: TopLevelSpec): Promise<string> {
  resetSVGDefIds();
  const view = new vega.View(vega.parse(compile(chart).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  // A solid line needs no dash pattern, and pdfkit refuses one with a gap of zero.
  return `${svg.replaceAll(' stroke-dasharray="1,0"', "")}\n`;
}
