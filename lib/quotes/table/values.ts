// What a column's numbers mean: prices or returns, codes for a missing value, and splits.

import { demand } from "../../errors.ts";
import { indicesWhere } from "../../numerics/range.ts";
import { differences, mean, median, pick } from "../../numerics/statistics.ts";
import type { ReadOptions, Series } from "../series.ts";
import { hasRole, isAdjustedClose, plainName } from "../spelling/vocabulary.ts";

/** Levels stay near the one before. Returns do not. */
export function looksLikeLevels(values: Float64Array): boolean {
  const positive = values.subarray(0, 20_000).filter((value) => value > 0);
  const moves = positive.subarray(1).map((value, t) => Math.abs(Math.log(value / positive[t])));
  return moves.length > 0 && median(moves) < 0.2;
}

/** Whether each value is much nearer to the one before than to the middle of them all, which is never so of returns. */
export function isPersistent(values: Float64Array): boolean {
  const known = values.subarray(0, 20_000).filter((value) => !Number.isNaN(value));
  if (known.length < 30) return false;
  const centre = median(known);
  return mean(differences(known).map(Math.abs)) < 0.5 * mean(known.map((value) => Math.abs(value - centre)));
}

/** Returns fall about as often as they rise. */
export function looksLikeReturns(values: Float64Array): boolean {
  const moving = values.filter((value) => Math.abs(value) > 0);
  const falls = moving.filter((value) => value < 0).length;
  return (
    falls > 0 &&
    falls >= 0.2 * moving.length &&
    !(moving.length > 8 && looksLikeLevels(values)) &&
    !isPersistent(values)
  );
}

export function kindByName(name: string): Series["kind"] | undefined {
  const isPrice = (["close", "open", "high", "low"] as const).some((role) => hasRole(role, name));
  return isPrice || isAdjustedClose(name) ? "prices" : hasRole("returns", name) ? "returns" : undefined;
}

export function kindOf(values: Float64Array, name: string, options: ReadOptions, notes: string[]): Series["kind"] {
  demand(!options.prices || !(options.returns || options.gross), "--prices cannot go with --returns or --gross.");
  demand(
    !options.differences || !(options.prices || options.returns || options.gross || options.skipNonpositive),
    "--differences cannot go with --prices, --returns, --gross or --skip-nonpositive.",
  );
  if (options.prices || options.differences) return "prices";
  if (options.returns || options.gross) return "returns";
  const named = kindByName(name);
  if (named) return named;
  const isReturns = looksLikeReturns(values);
  notes.push(
    isReturns
      ? "Read as returns, because many values are negative."
      : "Read as prices. If they are returns, pass --returns.",
  );
  return isReturns ? "returns" : "prices";
}

/** −99, −99.99, −999 and so on, CRSP's −44 to −88, and 9999 and its kin. */
const CODE = /^(-9{2,}(\.9+)?|-(44|55|66|77|88)|9{3,}(\.9+)?)$/;

/** Turns codes for a missing value into NaN. Such a number is a code only if it lies beyond all the others. */
export function blankCodes(values: Float64Array, notes: string[]): void {
  const isSuspect = (value: number): boolean =>
    (value <= -44 || (value >= 999 && Math.floor(value) % 1000 === 999)) &&
    value === Math.round(1e4 * value) / 1e4 &&
    CODE.test(String(value));
  const suspects = new Set(
    pick(
      values,
      indicesWhere(values.length, (row) => isSuspect(values[row])),
    ),
  );
  if (suspects.size === 0) return;
  let [least, most, allWhole] = [0, 0, true];
  for (const value of values) {
    if (Number.isNaN(value) || suspects.has(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
    allWhole &&= Number.isInteger(value);
  }
  const codes = [...suspects].filter((code) =>
    code < 0 ? code < (allWhole ? 2 : 1) * least : most > 0 && code > 10 * most,
  );
  for (let row = 0; row < values.length; row++) if (codes.includes(values[row])) values[row] = Number.NaN;
  if (codes.length > 0) notes.push(`Took ${codes.join(" and ")} to mark a missing value.`);
}

/** CRSP marks the midpoint of bid and ask with a minus, and a missing price with 0. */
export function undoCrspSigns(values: Float64Array, name: string, notes: string[]): void {
  if (!/^(alt|dl|open)?prc$/.test(plainName(name)) || !values.some((value) => value <= 0)) return;
  for (let row = 0; row < values.length; row++) values[row] = Math.abs(values[row]) || Number.NaN;
  notes.push(`In CRSP's ${name} a minus marks a bid–ask midpoint and 0 a missing price, and they were read so.`);
}

/** Free of the error in binary that makes 0.21 − 0.2 a little less than 0.01. */
export function firstDifferences(levels: Float64Array): Float64Array {
  return levels.subarray(1).map((level, t) => {
    const scale = 10 ** (13 - Math.ceil(Math.log10(Math.max(Math.abs(level), Math.abs(levels[t])))));
    return scale >= 1 && scale < 1e22 ? Math.round((level - levels[t]) * scale) / scale + 0 : level - levels[t];
  });
}
