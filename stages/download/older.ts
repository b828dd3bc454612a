// The quotes of the earlier sample: from the user's own files as far as they reach back, or else downloaded.
import { readFileSync } from "node:fs";
import { DAY, parseIsoDate } from "../../lib/text/dates.ts";
import type { Params } from "../params/schema.ts";
import type { Market, Older, Quotes } from "../study.ts";
import type { Downloader } from "./obtain.ts";

async function daysWithin(
  { source }: Market,
  { start, end }: Params["beyond"]["earlier"],
  read: Quotes["read"],
): Promise<number> {
  const { parseQuotes } = await import("../../lib/quotes/read.ts");
  const { dates } = await parseQuotes(readFileSync(source.path), source.path, read, () => undefined);
  const [from, until] = [parseIsoDate(start), parseIsoDate(end) + DAY];
  return dates?.filter((date) => date >= from && date < until).length ?? 0;
}

/** `cameShort` is set if a download failed, and not if a market simply has no such history. */
export async function findOlder(
  quotes: Quotes,
  { earlier }: Params["beyond"],
  downloader?: Downloader,
): Promise<Older & { cameShort: boolean }> {
  const { start, end, without, minDays } = earlier;
  const markets: Market[] = [];
  const short: string[] = [];
  const failed: string[] = [];
  for (const market of quotes.markets.filter(({ name }) => !without.includes(name))) {
    const wanted = { service: "Yahoo", symbol: market.ticker, start, end, shelf: "earlier" } as const;
    const source = downloader ? await downloader.obtain(wanted, true) : market.source;
    if (source && (await daysWithin({ ...market, source }, earlier, quotes.read)) >= minDays)
      markets.push({ ...market, source });
    else (source || downloader?.lastTrouble === "unknown" ? short : failed).push(market.name);
  }
  const missing = [
    short.length > 0 &&
      `The earlier sample lacks ${short.join(", ")}: there are not ${minDays} days of quotes from ${start} to ${end}. For the paper's markets, --source archive has them.`,
    failed.length > 0 && `The earlier sample lacks ${failed.join(", ")}, whose quotes are not downloaded.`,
  ];
  return { markets, missing: missing.filter((line) => line !== false), cameShort: failed.length > 0 };
}
