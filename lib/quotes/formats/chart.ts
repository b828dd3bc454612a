// The reply of Yahoo's chart service, as the client gets it and as users save it.

import { demand, InputError } from "../../errors.ts";
import { formatDay, wallClock } from "../../text/dates.ts";
import { type Grid, gridOfRows } from "../series.ts";
import { type Clock, localSpeller } from "./zoned.ts";

const FIELDS = ["open", "high", "low", "close"] as const;

/** The part of a chart that is read. */
export interface Chart {
  meta?: {
    exchangeTimezoneName?: string;
    dataGranularity?: string;
    currency?: unknown;
    regularMarketTime?: number | Date;
    currentTradingPeriod?: { regular?: Partial<Record<"start" | "end", number | Date>> };
  };
  timestamp?: number[];
  indicators?: {
    quote?: Partial<Record<(typeof FIELDS)[number], unknown[]>>[];
    adjclose?: { adjclose?: unknown[] }[];
  };
}

export const BAR_HEADER = ["Date", "Open", "High", "Low", "Close", "Adj Close"];

export function exchangeClock({ meta }: Chart): Clock {
  try {
    return wallClock(meta?.exchangeTimezoneName ?? "");
  } catch {
    throw new InputError("it does not name the exchange's time zone");
  }
}

/** Rows under BAR_HEADER, dated by the exchange's own clock. A quote that Yahoo lacks is left empty. */
export function barsOf(chart: Chart): string[][] {
  const local = exchangeClock(chart);
  const { timestamp = [], indicators, meta } = chart;
  const quote = indicators?.quote?.[0] ?? {};
  demand(Array.isArray(timestamp) && timestamp.every(Number.isFinite), "its times are not numbers");
  demand((quote.close?.length ?? 0) === timestamp.length, "it does not have one close for each time");
  const isIntraday = /\d[mh]$/.test(meta?.dataGranularity ?? "");
  const columns = [...FIELDS.map((field) => quote[field]), indicators?.adjclose?.[0]?.adjclose];
  const bars = new Map<string, string[]>();
  const instants = timestamp.map((seconds) => 1000 * seconds);
  const spellDay = (instant: number): string => formatDay(local(instant));
  const spell = isIntraday ? localSpeller(instants, local) : spellDay;
  for (const [i, instant] of instants.entries()) {
    const stamp = spell(instant);
    const bar = columns.map((column) => (typeof column?.[i] === "number" ? String(column[i]) : ""));
    // The last bar can come twice. The later one is the fresher, unless it is empty.
    if (bar[3] !== "" || !bars.has(stamp)) bars.set(stamp, bar);
  }
  return [...bars].map(([stamp, bar]) => [stamp, ...bar]);
}

function chartIn(json: string): Chart | undefined {
  try {
    return JSON.parse(json).chart.result[0];
  } catch {
    return undefined;
  }
}

export function chartGrid(json: string): Grid {
  const chart = chartIn(json);
  demand(Boolean(chart), "it is JSON, and not a chart from Yahoo with quotes in it. Save the table as CSV.");
  try {
    const bars = barsOf(chart as Chart);
    const width = BAR_HEADER.length - Number(bars.every((bar) => bar.at(-1) === ""));
    const rows = [BAR_HEADER, ...bars].map((row, line): [string[], number] => [row.slice(0, width), line]);
    return {
      ...gridOfRows(rows),
      hasNames: true,
      decimal: ".",
      notes: ["Read Yahoo's chart by the exchange's clock."],
    };
  } catch (error) {
    throw new InputError(`it is a damaged chart from Yahoo: ${(error as Error).message}.`);
  }
}
