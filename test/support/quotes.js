// Made-up quotes, from a filter taken as the true model.
import { createRandom, makeCell, simulate } from "../../dist/index.js";

export const TRUTH = { omega: 0.002, phi: 0.96, alpha: 0.12 };

export const madeUpReturns = (days, name = "returns") =>
  simulate(makeCell("T-L"), TRUTH, days, createRandom(1, name)).returns;

/** Weekdays from 2 January 2012. */
export const weekday = (i) =>
  new Date(Date.UTC(2012, 0, 2 + 7 * Math.floor(i / 5) + (i % 5))).toISOString().slice(0, 10);

export function quotesCsv(name, days = 1500) {
  let close = 100;
  const rows = Array.from(madeUpReturns(days, name), (change, i) => {
    const open = close;
    close *= Math.exp(change / 100);
    const prices = [open, 1.003 * Math.max(open, close), Math.min(open, close) / 1.003, close];
    return `${weekday(i)},${prices.map((price) => price.toFixed(4))}\n`;
  });
  return `Date,Open,High,Low,Close\n${rows.join("")}`;
}
