import { demand } from "../../lib/errors.ts";
import { demeanByTraining, trainingLength } from "../../lib/estimation/sample.ts";
import { garmanKlass, parkinson } from "../../lib/paper/range-proxies.ts";
import { medianBandwidth } from "../../lib/scoring/bandwidth.ts";
import { DAY, formatDate, parseIsoDate } from "../../lib/text/dates.ts";
import { type Columns, fromArrow, toArrow } from "../../pipeline/arrow.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";
import { returnsOfQuotes } from "./sample.ts";

interface Args {
  /** The share of returns that train, or the last training day. */
  split: number | string;
  points: number;
  indices: "floor" | "round";
  untrained?: { start: string; end: string };
}

export default function prepare({ split, points, indices, untrained }: Args, inputs: Inputs): Outcome {
  const quotes = fromArrow(inputs.bytes("quotes"));
  const all = returnsOfQuotes(quotes);
  const firstTestDay =
    typeof split === "number"
      ? trainingLength(all.dates.length, split)
      : all.dates.filter((date) => date < parseIsoDate(split) + DAY).length;
  const [from, to] = untrained ? [untrained.start, untrained.end].map(parseIsoDate) : [];
  const kept = (column: Float64Array): Float64Array =>
    column.filter((_, t) => !(t < firstTestDay && all.dates[t] >= from && all.dates[t] <= to));
  const [dates, returns] = [all.dates, all.returns].map(kept);
  const n = returns.length;
  const train = firstTestDay - (all.dates.length - n);
  const { centre, demeaned } = demeanByTraining(returns, train);
  demand(n - train >= 2, `The split at ${split} leaves ${n - train} test days, and the study needs at least 2.`);

  const columns: Columns = { date: dates, return: demeaned, train: new Uint8Array(n).fill(1, 0, train) };
  if (quotes.has("open")) {
    const [open, high, low, close] = ["open", "high", "low", "close"].map((name) =>
      kept(quotes.numbers(name).subarray(1)),
    );
    columns.parkinson = high.map((_, t) => parkinson(high[t], low[t]));
    columns.garman_klass = high.map((_, t) => garmanKlass(open[t], high[t], low[t], close[t]));
  }
  const summary = new Findings().put("", {
    returns: n,
    train,
    test: n - train,
    mean: centre,
    bandwidth: medianBandwidth(demeaned.subarray(0, train), points, indices),
    start: formatDate(dates[0]),
    train_end: formatDate(dates[train - 1]),
    end: formatDate(dates[n - 1]),
  });
  return { files: { returns: toArrow(columns), summary: summary.toCsv() } };
}
