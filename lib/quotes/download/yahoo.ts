import YahooFinance from "yahoo-finance2";
import { exactCsvLine } from "../../text/csv.ts";
import { DAY, parseIsoDate } from "../../text/dates.ts";
import { BAR_HEADER, barsOf, type Chart } from "../formats/chart.ts";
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

  const bars = barsIn(chart).filter(([day]) => day >= start && day <= end);
  if (bars.every((bar) => bar[4] === ""))
    throw new DownloadError(`it has no quotes from ${start} to ${end}`, "unknown");
  return [BAR_HEADER, ...bars].map((row) => exactCsvLine(row.slice(0, -1))).join("");
}
