import { Resvg } from "@resvg/resvg-js";
import { FONT_FAMILY, FONT_FILE } from "./font.ts";

/** A figure of 6.5 inches then has over 300 dots to the inch. */
const ZOOM = 3;

export function svgToPng(svg: string): Uint8Array {
  const font = { loadSystemFonts: false, fontFiles: [FONT_FILE], defaultFontFamily: FONT_FAMILY };
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value: ZOOM } }).render().asPng();
}
