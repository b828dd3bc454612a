import YahooFinance from "yahoo-finance2";
import { type CsvRow, exactCsvLine } from "../../text/csv.ts";
import { DAY, formatDay, parseIsoDate } from "../../text/dates.ts";
import { BAR_HEADER, barsOf, type Chart, exchangeClock } from "../formats/chart.ts";
import { DownloadError, excerpt } from "./download-error.ts";
import { get, type Request } from "./http.ts";

const notAChart = (why: string): DownloadError => new DownloadError(`Yahoo's reply is not a chart: ${why}`, "garbled");

function barsIn(chart: Chart): string[][] {
  try {
    return barsOf(chart);
  } catch (error) {
    throw notAChart((error as Error).message);
  }
}

const quiet = (): void => undefined;

async function fetchChart({ symbol, start, end, policy, origin }: Request): Promise<Chart> {
  const client = new YahooFinance({
    versionCheck: false,
    suppressNotices: ["yahooSurvey"],
    validation: { logErrors: false },
    logger: { info: quiet, warn: quiet, error: quiet, debug: quiet, dir: quiet },
    fetch: async (input, init) => {
      const url = new URL(String(input));
      return new Response(
        String(await get(`${origin ?? url.origin}${url.pathname}${url.search}`, policy, init?.headers)),
      );
    },
  });
  // A bar's UTC day can differ from its trading day, so ask for more on each side and trim.
  const period = { period1: new Date(parseIsoDate(start) - 2 * DAY), period2: new Date(parseIsoDate(end) + 3 * DAY) };
  // The client's schema refuses good bars over fields that we do not read, such as a null currency.
  return (await client
    .chart(encodeURIComponent(symbol), { ...period, interval: "1d", return: "object" }, { validateResult: false })
    .catch((error: Error) => {
      throw error instanceof DownloadError ? error : notAChart(excerpt(error.message));
    })) as Chart;
}

const CLOSE = BAR_HEADER.indexOf("Close");

function barsWithin(all: string[][], { start, end }: Request): string[][] {
  const bars = all.filter(([day]) => day >= start && day <= end);
  if (bars.every((bar) => bar[CLOSE] === ""))
    throw new DownloadError(`it has no quotes from ${start} to ${end}`, "unknown");
  return bars;
}

/** Daily quotes as CSV, dated by the exchange's own clock. A quote that Yahoo lacks is left empty. */
export async function downloadYahoo(request: Request): Promise<string> {
  const bars = barsWithin(barsIn(await fetchChart(request)), request);
  return [BAR_HEADER, ...bars].map((row) => exactCsvLine(row.slice(0, -1))).join("");
}

/** A last trade this long before the close shows that the reply was made during the session. */
const HOUR = DAY / 24;

/** The client turns some of Yahoo's Unix times into dates. */
const instantOf = (time?: number | Date): number => (typeof time === "number" ? 1000 * time : Number(time));

/** The day whose session has not ended, by the exchange's clock. With no hours to go by, that is today. */
function unfinishedDay(chart: Chart): string | undefined {
  const { currentTradingPeriod, regularMarketTime } = chart.meta ?? {};
  const [opens, closes] = [currentTradingPeriod?.regular?.start, currentTradingPeriod?.regular?.end].map(instantOf);
  const dayOf = (instant: number): string => formatDay(exchangeClock(chart)(instant));
  const now = Date.now();
  const lastTrade = instantOf(regularMarketTime);
  if (now < closes || (lastTrade >= opens && lastTrade < closes - HOUR)) return dayOf((opens + closes) / 2 || closes);
  return Number.isNaN(closes) || dayOf(closes) < dayOf(now) ? dayOf(now) : undefined;
}

export const ADJUSTED_HEADER = ["Date", "Adj Open", "Adj High", "Adj Low", "Adj Close", "Unadjusted Close", "Currency"];

export interface AdjustedQuotes {
  /** Under ADJUSTED_HEADER. Each price but the last is adjusted for splits and dividends. */
  rows: CsvRow[];
  currency: string | null;
}

/** The finished days that have a close. */
export async function downloadAdjusted(request: Request): Promise<AdjustedQuotes> {
  const chart = await fetchChart(request);
  const bars = barsIn(chart);
  const unfinished = unfinishedDay(chart);
  const traded = barsWithin(
    bars.filter((bar) => bar[CLOSE] !== "" && bar[0] !== unfinished),
    request,
  );
  const stated = chart.meta?.currency;
  const currency = typeof stated === "string" && /^[A-Za-z]{3}$/.test(stated) ? stated : null;
  // A day with no adjusted close takes the factor of the day after it.
  let factor = 1;
  const rows = traded.toReversed().map(([day, open, high, low, close, adjusted]) => {
    factor = Number(adjusted) / Number(close) || factor;
    const scaled = (price: string): number | string => price && Number((Number(price) * factor).toPrecision(12));
    return [day, ...[open, high, low, close].map(scaled), Number(close), currency ?? ""];
  });
  return { rows: rows.reverse(), currency };
}
