import YahooFinance from "yahoo-finance2";
import { exactCsvLine } from "../text/csv.ts";
import { DAY, formatDate, parseIsoDate, wallClock } from "../text/dates.ts";
import { DownloadError, excerpt, get, type Request } from "./http.ts";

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
      const { status, body } = await get(`${origin ?? url.origin}${url.pathname}${url.search}`, policy, init?.headers);
      if (status === 404) throw new DownloadError("Yahoo does not know this symbol (HTTP 404)");
      if (status !== 200) throw new DownloadError(`HTTP ${status}: ${excerpt(body)}`);
      return new Response(body);
    },
  });
  // A bar's UTC day can differ from its trading day, so ask for more on each side and trim.
  const period = { period1: new Date(parseIsoDate(start) - 2 * DAY), period2: new Date(parseIsoDate(end) + 3 * DAY) };
  const { meta, quotes } = await client
    .chart(encodeURIComponent(symbol), { ...period, interval: "1d" })
    .catch((error: Error) => {
      throw error instanceof DownloadError
        ? error
        : new DownloadError(`Yahoo's reply is not a chart: ${excerpt(error.message)}`);
    });

  const local = wallClock(meta.exchangeTimezoneName);
  const bars = new Map<string, (number | "")[]>();
  for (const { date, open, high, low, close } of quotes) {
    const day = formatDate(local(date.getTime())).slice(0, 10);
    // The last bar can come twice. The later one is the fresher, unless it is empty.
    if (day >= start && day <= end && (close !== null || !bars.has(day)))
      bars.set(
        day,
        [open, high, low, close].map((price) => price ?? ""),
      );
  }
  if (![...bars.values()].some((bar) => bar[3] !== ""))
    throw new DownloadError(`Yahoo has no quotes from ${start} to ${end}`);
  return [["Date", "Open", "High", "Low", "Close"], ...[...bars].map(([day, bar]) => [day, ...bar])]
    .map(exactCsvLine)
    .join("");
}
