// Splits in a column of prices, as an adjusted close or a column of returns beside it shows them.

import type { Grid } from "../series.ts";
import { parseNumber } from "../spelling/numbers.ts";

/** A dividend moves the ratio of the two closes a little. A split moves it by much, or by a simple fraction. */
function isSplitFactor(factor: number): boolean {
  const size = Math.max(factor, 1 / factor);
  return size > 1.3 || [5 / 4, 6 / 5, 11 / 10].some((simple) => Math.abs(size / simple - 1) < 0.002);
}

/** The first row at which the close jumps by a split and the adjusted close does not. */
export function findSplit(close: Float64Array, adjusted: Float64Array): number | undefined {
  let before: number | undefined;
  for (let row = 0; row < close.length; row++) {
    if (!(close[row] > 0 && adjusted[row] > 0)) continue;
    if (before !== undefined) {
      const [raw, smooth] = [close[row] / close[before], adjusted[row] / adjusted[before]];
      if (isSplitFactor(raw / smooth) && Math.abs(Math.log(raw)) > Math.abs(Math.log(smooth))) return row;
    }
    before = row;
  }
  return undefined;
}

/** The log of a price's ratio to the one before, under each way of writing a return. */
const READINGS = [Math.log1p, (r: number) => Math.log1p(r / 100), (r: number) => r, (r: number) => r / 100];

/**
 * The first line, of any symbol, at which the price jumps by a split and the return does not. The returns count only if
 * they are those of the prices on most other lines. A row's return is the move into it, whichever way the rows run.
 */
export function findSplitBesideReturns(
  grid: Grid,
  columns: { price: number; returns: number; symbol: number },
): number | undefined {
  const numberIn = (cell = ""): number => parseNumber(cell, ".") || parseNumber(cell, ",");
  const tallies = [...READINGS, ...READINGS].map(() => ({ agreeing: 0, split: undefined as number | undefined }));
  const last = new Map<string, { price: number; change: number }>();
  let pairs = 0;
  grid.forEachRow((row, line) => {
    const now = { price: Math.abs(numberIn(row[columns.price])), change: numberIn(row[columns.returns]) };
    const before = last.get(row[columns.symbol]);
    last.set(row[columns.symbol], now);
    const move = Math.log(now.price / Number(before?.price));
    if (!before || !Number.isFinite(move + now.change + before.change)) return;
    pairs++;
    tallies.forEach((tally, k) => {
      const isForward = k < READINGS.length;
      const stated = isForward ? READINGS[k](now.change) : -READINGS[k - READINGS.length](before.change);
      if (Math.abs(move - stated) < 0.1 * Math.abs(move) + 1e-3) tally.agreeing++;
      else if (isSplitFactor(Math.exp(move - stated)) && Math.abs(move) > Math.abs(stated)) tally.split ??= line;
    });
  });
  const best = tallies.reduce((a, b) => (b.agreeing > a.agreeing ? b : a));
  return best.agreeing > 0.5 * pairs ? best.split : undefined;
}
