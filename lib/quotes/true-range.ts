// The true range: max(high, close, last close) − min(low, close, last close), in logs for prices.

import { plural } from "../text/numbers.ts";
import { rangeLookahead } from "./lookahead.ts";
import type { Quotes, RangeReport } from "./series.ts";

const SOUND_SHARE = 0.9;
/** Beyond this share of the days, a close outside its day's range is no stray error. */
const MOST_OUTSIDE = 0.25;

const refused = (problem: string) => ({ report: { problem, isSound: false, notes: [], warnings: [] } });

export function trueRanges(
  quotes: Pick<Quotes, "kind" | "levels" | "values" | "bar" | "column">,
  returns: Float64Array,
): { range?: Float64Array; report: RangeReport } {
  const { kind, levels, values, bar, column } = quotes;
  if (kind === "returns" && levels.length === values.length)
    return refused(`a range needs prices, and "${column}" is read as returns.`);
  if (!bar.high || !bar.low) return refused("it has no columns of highs and lows. Name them with --high and --low.");
  const scaled = (prices: Float64Array): Float64Array => (kind === "prices" ? prices.map(Math.log) : prices);
  const [high, low, close] = [bar.high, bar.low, levels].map(scaled);
  const range = new Float64Array(returns.length).fill(Number.NaN);
  const spreads = range.slice();
  let [known, inverted, outside] = [0, 0, 0];
  for (let t = 1; t < close.length; t++) {
    if (high[t] < low[t]) inverted++;
    if (!(high[t] > low[t])) continue;
    known++;
    const spread = high[t] - low[t];
    if (close[t] > high[t] + spread / 2 || close[t] < low[t] - spread / 2) outside++;
    spreads[t - 1] = spread;
    range[t - 1] = Math.max(high[t], close[t], close[t - 1]) - Math.min(low[t], close[t], close[t - 1]);
  }
  if (inverted > known)
    return refused(
      `its high is below its low on ${plural(inverted, "day")}. If they are swapped, pass --high and --low.`,
    );
  if (known === 0) return refused("its high is never above its low.");
  if (outside > MOST_OUTSIDE * known)
    return refused(
      `"${column}" lies far outside the high and the low on ${plural(outside, "day")}, so they are not on its basis.`,
    );
  const missing = range.length - known;
  const ofThem = inverted > 0 ? `, ${inverted} of them with a high below the low` : "";
  const notes =
    missing > 0 ? [`${plural(missing, "day")} had no range${ofThem}. There the return stands in for it.`] : [];
  const warnings = rangeLookahead(spreads, returns);
  const isSound = known >= SOUND_SHARE * range.length && warnings.length === 0;
  return { range, report: { isSound, notes, warnings } };
}
