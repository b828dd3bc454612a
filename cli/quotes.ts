import { withErrorContext } from "../lib/errors.ts";
import { DownloadError, type Trouble } from "../lib/quotes/download/download-error.ts";
import { fileNameOf, tickerDownloader } from "../lib/quotes/download/tickers.ts";
import { ADJUSTED_HEADER } from "../lib/quotes/download/yahoo.ts";
import { EXCLUDE_NEEDS_BOOK, withoutExcluded } from "../lib/quotes/positions/exclude.ts";
import { type PositionsOptions, readPositions } from "../lib/quotes/positions.ts";
import { toCsv } from "../lib/text/csv.ts";
import { DAY, formatDay, parseIsoDate } from "../lib/text/dates.ts";
import { grouped, plural } from "../lib/text/numbers.ts";
import { UsageError } from "../pipeline/errors.ts";
import { originOf, REMEDIES } from "../stages/download/services.ts";
import { loadParams } from "../stages/params/load.ts";
import { quotesFolder } from "./quotes-folder.ts";
import { announce, printBlocks, printJson, tell } from "./terminal.ts";

interface QuotesFlags extends PositionsOptions {
  out: string;
  positions?: string;
  start?: string;
  json?: boolean;
}

type Written = Record<"name" | "symbol" | "file" | "first" | "last", string> & {
  days: number;
  currency: string | null;
};
type Row = Written | { name: string; error: string };

const USUAL_YEARS = 10;

const OWN_REMEDIES: Record<Trouble, string> = {
  ...REMEDIES,
  unknown: "Check how Yahoo spells it, such as BP.L for BP in London.",
  reset: "Run again. If a firewall cuts the connection, set HTTPS_PROXY.",
  refused: "Run again later.",
  garbled: "Run again later.",
};

/** The end is tomorrow in UTC, which is today on some exchanges. */
function periodOf({ start }: QuotesFlags): Record<"start" | "end", string> {
  const now = new Date();
  const end = formatDay(now.getTime() + DAY);
  if (start === undefined) return { start: formatDay(now.setUTCFullYear(now.getUTCFullYear() - USUAL_YEARS)), end };
  if (Number.isNaN(parseIsoDate(start)) || formatDay(parseIsoDate(start)) !== start || start >= end)
    throw new UsageError(`--start takes a past date as YYYY-MM-DD, such as 2015-01-31, and not "${start}".`);
  return { start, end };
}

async function namesToAsk(tickers: string[], flags: QuotesFlags): Promise<string[]> {
  const names = tickers.map((ticker) => ticker.trim());
  if (flags.positions !== undefined) {
    const all = await readPositions(flags.positions, flags);
    const { kept } = await withErrorContext(flags.positions, () => withoutExcluded(all, flags.exclude));
    announce(kept);
    names.push(...kept.sizes.map(({ name }) => name));
  } else if (flags.exclude) throw new UsageError(EXCLUDE_NEEDS_BOOK);
  if (names.length === 0) throw new UsageError("Name some tickers, such as AAPL MSFT, or pass --positions FILE.");
  return names.filter((name, i) => names.findIndex((other) => other.toLowerCase() === name.toLowerCase()) === i);
}

function printRows(rows: Row[], folder: string): void {
  const written = rows.filter((row) => "file" in row);
  const failed = rows.length - written.length;
  const lines = written.map(({ name, first, last, days, currency }) => [
    name,
    first,
    last,
    grouped(days),
    currency ?? "–",
  ]);
  printBlocks([
    `Wrote the prices of ${plural(written.length, "name")} to ${folder}.${failed > 0 ? ` ${grouped(failed)} failed, and any earlier files of those are as they were.` : ""}`,
    { rows: [["name", "from", "to", "days", "currency"], ...lines], words: [0, 1, 2, 4] },
  ]);
}

export default async function quotes(tickers: string[], flags: QuotesFlags): Promise<number> {
  const period = periodOf(flags);
  const names = await namesToAsk(tickers, flags);
  const claim = quotesFolder(flags.out, period.start);
  const onRetry = (trouble: string, wait: number): void => tell(`  ${trouble}. Trying again in ${wait} s.`);
  const download = tickerDownloader({
    ...period,
    origin: originOf("Yahoo"),
    policy: { ...loadParams(process.cwd()).network, onRetry },
  });

  async function fetchOne(name: string): Promise<Written> {
    const fileName = fileNameOf(name);
    if (!fileName) throw new UsageError("it is no ticker.");
    const write = claim(name, fileName);
    const { symbol, rows, currency } = await download(name);
    const [first, last] = [rows[0][0], rows[rows.length - 1][0]].map(String);
    const file = await write(toCsv([ADJUSTED_HEADER, ...rows]), { first, last });
    return { name, symbol, file, first, last, days: rows.length, currency };
  }

  const rows: Row[] = [];
  for (const name of names) {
    const row = await fetchOne(name).catch((error: Error) => {
      if (error instanceof DownloadError) return { name, error: `${error.message}. ${OWN_REMEDIES[error.kind]}` };
      if (error instanceof UsageError) return { name, error: error.message };
      throw error;
    });
    tell("error" in row ? `Cannot get "${name}" from Yahoo: ${row.error}` : `Downloaded ${row.symbol}.`);
    rows.push(row);
  }
  const count = rows.filter((row) => "file" in row).length;
  if (flags.json) printJson({ quotes: rows });
  else if (count > 0) printRows(rows, flags.out);
  if (count === 0) return 2;
  return count < rows.length ? 1 : 0;
}
