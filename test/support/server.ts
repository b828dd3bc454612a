// Yahoo and FRED, on a loopback port.
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** A chart reply. Each bar is an instant and a close, which may be null. */
export function chartJson(zone, bars) {
  const period = { timezone: "X", start: 1, end: 2, gmtoffset: 0 };
  const prices = (factor) => bars.map(([, close]) => close && close * factor);
  const meta = {
    currency: "USD",
    symbol: "X",
    exchangeName: "X",
    instrumentType: "INDEX",
    firstTradeDate: 1,
    regularMarketTime: 2,
    gmtoffset: 0,
    timezone: "X",
    exchangeTimezoneName: zone,
    regularMarketPrice: 1,
    chartPreviousClose: 1,
    priceHint: 2,
    currentTradingPeriod: { pre: period, regular: period, post: period },
    dataGranularity: "1d",
    range: "",
    validRanges: ["1d"],
  };
  const quote = { open: prices(1), high: prices(2), low: prices(0.5), close: prices(1), volume: prices(0) };
  const timestamp = bars.map(([instant]) => Date.parse(instant) / 1000);
  return JSON.stringify({
    chart: {
      result: [{ meta, timestamp, indicators: { quote: [quote], adjclose: [{ adjclose: prices(1) }] } }],
      error: null,
    },
  });
}

export const UNKNOWN = [404, '{"chart":{"result":null,"error":{"code":"Not Found","description":"No data found"}}}'];

/** `reply` is given the symbol and the count of requests for it, and returns [status, body, headers?], "stall" or "cut". */
export async function serve(reply) {
  const asked = [];
  const server = createServer((request, response) => {
    const url = new URL(request.url, "http://127.0.0.1");
    const symbol = url.searchParams.get("id") ?? decodeURIComponent(url.pathname.split("/").at(-1));
    asked.push({ symbol, query: url.searchParams });
    const answer = reply(symbol, asked.filter((each) => each.symbol === symbol).length);
    if (answer === "cut") request.socket.destroy();
    else if (answer === "stall") response.writeHead(200).write("{");
    else response.writeHead(answer[0], answer[2]).end(answer[1]);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, asked, env: { PSF_YAHOO_URL: origin, PSF_FRED_URL: origin } };
}
