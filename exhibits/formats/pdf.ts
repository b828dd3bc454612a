import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import SVGtoPDF from "svg-to-pdfkit";
import { FONT_FILE } from "./font.ts";

const POINTS_PER_PIXEL = 0.75;

/** A vector PDF with its font embedded. Its date is fixed, so that a repeated run gives the same bytes. */
export function svgToPdf(svg: string, title: string): Promise<Uint8Array> {
  const [width, height] = ["width", "height"].map(
    (name) => POINTS_PER_PIXEL * Number(new RegExp(` ${name}="([\\d.]+)"`).exec(svg)?.[1]),
  );
  const document = new PDFDocument({
    size: [width, height],
    margin: 0,
    font: FONT_FILE,
    info: { Title: title, CreationDate: new Date(0) },
  });
  SVGtoPDF(document, svg, 0, 0, { width, height, fontCallback: () => FONT_FILE });
  document.end();
  return buffer(document);
}
