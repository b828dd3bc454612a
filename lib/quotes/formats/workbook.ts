import { type CellObject, read, SSF, type WorkBook } from "@e965/xlsx";
import { demand, InputError } from "../../errors.ts";
import { formatDate, fromSerial } from "../../text/dates.ts";
import { type Grid, gridOfRows, type ReadOptions } from "../series.ts";
import { markOfTexts, spelt } from "./typed.ts";

function open(bytes: Buffer): WorkBook {
  try {
    return read(bytes, { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false });
  } catch {
    throw new InputError("it is a damaged or encrypted workbook, or another kind of document. Save the table as CSV.");
  }
}

export function workbookGrid(bytes: Buffer, options: ReadOptions): Grid {
  const book = open(bytes);
  const rowsOf = (name: string): CellObject[][] => book.Sheets[name]?.["!data"] ?? [];
  const filled = book.SheetNames.filter((name) => rowsOf(name).length > 0);
  const numeric = filled.filter((name) => rowsOf(name).filter((row) => row.some((cell) => cell?.t === "n")).length > 1);
  const candidates = numeric.length > 0 ? numeric : filled;
  const listed = filled.map((name) => `"${name}"`).join(", ");
  demand(
    options.sheet !== undefined || candidates.length <= 1,
    `it has the sheets ${listed}. Choose one with --sheet.`,
  );
  const sheet = options.sheet ?? candidates[0];
  demand(
    options.sheet === undefined || filled.includes(sheet),
    `it has no sheet "${sheet}" with data, only ${listed}.`,
  );

  const from1904 = book.Workbook?.WBProps?.date1904;
  const stored = rowsOf(sheet).flatMap((cells) => cells.flatMap((cell) => (cell?.t === "s" ? [cell.v] : [])));
  const decimal = markOfTexts(stored, options);
  const textOf = (cell?: CellObject): string => {
    if (cell?.t === "e") return cell.v === 0x2a ? "#N/A" : "#ERROR!";
    if (typeof cell?.v !== "number" || !cell.z || !SSF.is_date(cell.z)) return spelt(cell?.v, decimal);
    const stamp = formatDate(fromSerial(cell.v, from1904));
    // A time of day alone is a fraction of day 0.
    return cell.v < 1 ? stamp.slice(11) || "00:00:00" : stamp;
  };
  const rows: [string[], number][] = [];
  rowsOf(sheet).forEach((cells, index) => {
    const row = Array.from(cells, textOf);
    if (row.some((cell) => cell !== "")) rows.push([row, index + 1]);
  });
  return {
    ...gridOfRows(rows),
    decimal,
    notes: filled.length > 1 ? [`Read the sheet "${sheet}".`] : [],
  };
}
