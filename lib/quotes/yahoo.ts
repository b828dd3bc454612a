import YahooFinance from "yahoo-finance2";
import { exactCsvLine } from "../text/csv.ts";
import { DAY, formatDate, parseIsoDate, wallClock } from "../text/dates.ts";
import { DownloadError, excerpt } from "./download-error.ts";
import { get, type Request } from "./http.ts";

/** The part of a chart that is read. */
interface Chart {
  meta?: { exchangeTimezoneName?: string };
  timestamp?: number[];
  indicators?: { quote?: Partial<Record<(typeof FIELDS)[number], unknown[]>>[] };
}

const FIELDS = ["open", "high", "low", "close"] as const;

const notAChart = (why: string): DownloadError => new DownloadError(`Yahoo's reply is not a chart: ${why}`, "garbled");

function exchangeClock({ meta }: Chart): (instant: number) => number {
  try {
    return wallClock(meta?.exchangeTimezoneName ?? "");
  } catch {
    throw notAChart("it does not name the exchange's time zone");
  }
}

const quiet = (): void => undefined;

/** Daily quotes as CSV, dated by the exchange's own clock. A quote that Yahoo lacks is left empty. */
export async function downloadYahoo({ symbol, start, end, policy, origin }: Request): Promise<string> {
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
  const chart = (await client
    .chart(encodeURIComponent(symbol), { ...period, interval: "1d", return: "object" }, { validateResult: false })
    .catch((error: Error) => {
      throw error instanceof DownloadError ? error : notAChart(excerpt(error.message));
    })) as Chart;

  const local = exchangeClock(chart);
  const quote = chart.indicators?.quote?.[0] ?? {};
  const { timestamp = [] } = chart;
  if (!Array.isArray(timestamp) || !timestamp.every(Number.isFinite)) throw notAChart("its times are not numbers");
  if ((quote.close?.length ?? 0) !== timestamp.length) throw notAChart("it does not have one close for each time");
  const bars = new Map<string, (number | "")[]>();
  for (const [i, seconds] of timestamp.entries()) {
    const day = formatDate(local(1000 * seconds)).slice(0, 10);
    const bar = FIELDS.map((field) => quote[field]?.[i]).map((price) => (typeof price === "number" ? price : ""));
    // The last bar can come twice. The later one is the fresher, unless it is empty.
    if (day >= start && day <= end && (bar[3] !== "" || !bars.has(day))) bars.set(day, bar);
  }
  if (![...bars.values()].some((bar) => bar[3] !== "")) {
    throw new DownloadError(`it has no quotes from ${start} to ${end}`, "unknown");
  }
  return [["Date", "Open", "High", "Low", "Close"], ...[...bars].map(([day, bar]) => [day, ...bar])]
    .map(exactCsvLine)
    .join("");
}
