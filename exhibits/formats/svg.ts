import { type Font, openSync } from "fontkit";
import type { TopLevelSpec } from "vega-lite";
import { renderChart } from "../chart/render.ts";
import { FONT_FILE } from "./font.ts";

const font = openSync(FONT_FILE) as Font;

const widthOf = (text: string, fontSize: number): number =>
  (font.glyphsForString(text).reduce((width, glyph) => width + glyph.advanceWidth, 0) * fontSize) / font.unitsPerEm;

export const chartToSvg = (chart: TopLevelSpec): Promise<string> => renderChart(chart, widthOf);
