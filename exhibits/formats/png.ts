import { Resvg } from "@resvg/resvg-js";
import { FONT_FAMILY } from "../chart/palette.ts";
import { FONT_FILE } from "./font.ts";

/** A figure of 6.5 inches then has about 200 dots to the inch. For print there is the PDF. */
const ZOOM = 2;

export function svgToPng(svg: string): Uint8Array {
  const font = { loadSystemFonts: false, fontFiles: [FONT_FILE], defaultFontFamily: FONT_FAMILY };
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value: ZOOM } }).render().asPng();
}
