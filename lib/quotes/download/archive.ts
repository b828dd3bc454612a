// Third parties' public copies of the vendors' files, each pinned by its commit and its hash.
import { createHash } from "node:crypto";
import { type CsvRow, exactCsvLine } from "../../text/csv.ts";
import { DAY, formatDate, isWeekend, parseIsoDate } from "../../text/dates.ts";
import { parseQuotes } from "../read.ts";
import { DownloadError } from "./download-error.ts";
import { get, type Request } from "./http.ts";

/** A row of data/archive.csv. A series in several files takes from each the days `from` to `to`, where those are given. */
export type Pin = Record<"ticker" | "repository" | "commit" | "path" | "from" | "to" | "sha256", string>;

async function verifiedBytes(pin: Pin, { origin, policy }: Request): Promise<Buffer> {
  const path = [pin.repository, pin.commit, pin.path].join("/").split("/").map(encodeURIComponent).join("/");
  const bytes = await get(`${origin ?? "https://raw.githubusercontent.com"}/${path}`, policy).catch((error) => {
    if (!(error instanceof DownloadError) || error.kind !== "unknown") throw error;
    throw new DownloadError(`the pinned file ${pin.path} is no longer in ${pin.repository} (HTTP 404)`, "gone");
  });
  const hash = createHash("sha256").update(bytes).digest("hex");
  if (hash === pin.sha256) return bytes;
  const hashes = `its SHA-256 hash begins ${hash.slice(0, 12)}, not ${pin.sha256.slice(0, 12)}`;
  throw new DownloadError(`${pin.path} is not the pinned file: ${hashes}`, "altered");
}

/** FRED lists every weekday, and leaves a holiday empty. */
function everyWeekday(quoted: Map<number, number[]>, first: number, last: number): CsvRow[] {
  const rows: CsvRow[] = [];
  for (let day = first; day <= last; day += DAY) {
    if (quoted.has(day) || !isWeekend(day)) rows.push([formatDate(day), quoted.get(day)?.[0] ?? ""]);
  }
  return rows;
}

/** The period's quotes as CSV, laid out as the vendor's own client would give them. */
export async function downloadArchive(request: Request, pins: Pin[]): Promise<string> {
  const [start, end] = [request.start, request.end].map(parseIsoDate);
  const quoted = new Map<number, number[]>();
  let hasRanges = false;
  for (const pin of pins) {
    const { dates, values, ranges } = await parseQuotes(await verifiedBytes(pin, request), pin.path);
    const from = Math.max(start, pin.from ? parseIsoDate(pin.from) : start);
    const to = Math.min(end, pin.to ? parseIsoDate(pin.to) : end);
    const columns = ranges ? [ranges.open, ranges.high, ranges.low, values] : [values];
    dates?.forEach((day, row) => {
      const bar = columns.map((column) => column[row]);
      if (day >= from && day <= to) quoted.set(day, bar);
    });
    hasRanges ||= ranges !== null;
  }
  if (quoted.size === 0) throw new DownloadError(`it has no quotes from ${request.start} to ${request.end}`, "unknown");
  const bars = [...quoted].map(([day, bar]) => [formatDate(day), ...bar.map((price) => price || "")]);
  const rows = hasRanges
    ? [["Date", "Open", "High", "Low", "Close"], ...bars]
    : [["Date", "Close"], ...everyWeekday(quoted, start, end)];
  return rows.map(exactCsvLine).join("");
}
