import { buffer } from "node:stream/consumers";
import { openSync } from "fontkit";
import PDFDocument from "pdfkit";
import SVGtoPDF from "svg-to-pdfkit";
import { FONT_FAMILY } from "../chart/palette.ts";
import { FONT_FILE } from "./font.ts";

const POINTS_PER_PIXEL = 0.75;

// Parsing the font's tables takes as long as drawing a figure, so it is done once.
const parsed = openSync(FONT_FILE);

/**
 * fontkit keeps each glyph with the characters of its first use, so one figure could change the next one's bytes.
 * pdfkit takes a parsed font as well as a path, though its declarations do not say so.
 */
const freshFont = (): string => Object.assign(parsed, { _glyphs: {} }) as unknown as string;

/** A vector PDF with its font embedded. Its date is fixed, so that a repeated run gives the same bytes. */
export function svgToPdf(svg: string, title: string): Promise<Uint8Array> {
  const [width, height] = ["width", "height"].map(
    (name) => POINTS_PER_PIXEL * Number(new RegExp(` ${name}="([\\d.]+)"`).exec(svg)?.[1]),
  );
  const font = freshFont();
  const document = new PDFDocument({
    size: [width, height],
    margin: 0,
    font,
    info: { Title: title, CreationDate: new Date(0) },
  });
  document.registerFont(FONT_FAMILY, font);
  SVGtoPDF(document, svg, 0, 0, { width, height, fontCallback: () => FONT_FAMILY });
  document.end();
  return buffer(document);
}
