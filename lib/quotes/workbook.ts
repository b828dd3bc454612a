import { type CellObject, read, SSF, type WorkBook } from "@e965/xlsx";
import { Inflate } from "fflate";
import { demand, InputError } from "../errors.ts";
import { formatDate, fromSerial } from "../text/dates.ts";
import { type Grid, HEAD_ROWS, LIMITS, type ReadOptions } from "./series.ts";
import { markOfTexts, spelt } from "./typed.ts";

const TOO_LARGE = `it unpacks to more than ${LIMITS.unpackedWorkbook / 1e6} MB, which is the limit for a workbook. Save it as CSV.`;

/** Deflate packs at most about a thousand bytes into one, so a step of this size unpacks to 16 MB or less. */
const STEP = 1 << 14;

/** Stops once it is past `most`. */
function unpackedSize(packed: Uint8Array, most: number): number {
  let size = 0;
  const inflate = new Inflate((bytes) => {
    size += bytes.length;
  });
  for (let at = 0; at < packed.length && size <= most; at += STEP)
    inflate.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
  return size;
}

/** Walks the zip directory. A declared size refuses quickly, and bounded inflation catches one that is false. */
function demandModestSize(zip: Buffer): void {
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  let room = LIMITS.unpackedWorkbook;
  for (let at = zip.readUInt32LE(end + 16); zip.readUInt32LE(at) === 0x02014b50; ) {
    const [packed, declared, local] = [20, 24, 42].map((offset) => zip.readUInt32LE(at + offset));
    demand(declared <= room, TOO_LARGE);
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    const isDeflated = zip.readUInt16LE(at + 10) === 8;
    room -= isDeflated ? unpackedSize(zip.subarray(start, start + packed), room) : packed;
    demand(room >= 0, TOO_LARGE);
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
}

function open(bytes: Buffer): WorkBook {
  try {
    if (bytes[0] === 0x50) demandModestSize(bytes);
    return read(bytes, { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      "it is a damaged or encrypted workbook, or an archive of something else. Save the table as CSV.",
    );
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
    head: rows.slice(0, HEAD_ROWS).map(([row]) => row),
    forEachRow(visit) {
      for (const [row, line] of rows) visit(row, line);
    },
    decimal,
    notes: filled.length > 1 ? [`Read the sheet "${sheet}".`] : [],
  };
}
