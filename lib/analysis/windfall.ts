// A simple return has no upper limit. One price that is a hundred times too high is a gain of 9,900% and then a loss of
// 99%, and the two do not cancel as log returns do.

import type { Warning } from "../errors.ts";
import type { Observed } from "../models/observed.ts";
import { largestMagnitude, mapped, median, sum } from "../numerics/statistics.ts";
import { formatDate } from "../text/dates.ts";
import { significant } from "../text/numbers.ts";

/** How far one day may move the mean profit, as a share of the usual day's profit or loss. */
const MOST_SHIFT = 0.1;

/** If one day's profit or loss is larger than the whole book, and large enough to spoil the mean. */
export function windfallWarning({ returns, book = [], whole }: Observed, dates: Float64Array | null): Warning[] {
  if (whole === undefined) return [];
  const gross = whole * sum(book.map(({ exposure }) => Math.abs(exposure)));
  const largest = largestMagnitude(returns);
  if (largest <= gross || largest / returns.length <= MOST_SHIFT * median(mapped(returns, Math.abs))) return [];
  const day = returns.findIndex((profit) => Math.abs(profit) === largest);
  const moves = book.map(({ exposure, data }) => Math.abs(exposure * data.returns[day]));
  const { name } = book[moves.indexOf(Math.max(...moves))];
  const when = dates ? `On ${formatDate(dates[day])}` : `In period ${day + 1}`;
  const message =
    `${when} ${name} moves the book by ${significant(largest / gross, 2)} times its size. That one move distorts the book's ` +
    "mean profit, so its risk cannot be trusted under any fitted model, +robust included. If the price is wrong, correct it or empty its cell.";
  return [{ kind: "spike", severity: "unreliable", message }];
}
