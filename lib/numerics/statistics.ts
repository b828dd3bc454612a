import { range } from "./range.ts";

export type Numbers = ArrayLike<number>;

export function sum(values: Numbers): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: Numbers, b: Numbers): number {
  let total = 0;
  for (let t = 0; t < a.length; t++) total += a[t] * b[t];
  return total;
}

/** The dot product of every pair. */
export function innerProducts(columns: Numbers[]): number[][] {
  const lower = columns.map((a, i) => columns.slice(0, i + 1).map((b) => dot(a, b)));
  return lower.map((row, i) => lower.map((other, j) => row[j] ?? other[i]));
}

/** The values in these rows. */
export function pick(values: Numbers, rows: number[]): Float64Array {
  const out = new Float64Array(rows.length);
  for (let i = 0; i < out.length; i++) out[i] = values[rows[i]];
  return out;
}

/** A copy with `by` taken from each value. */
export function less(values: Numbers, by: number): Float64Array {
  const out = new Float64Array(values.length);
  for (let t = 0; t < out.length; t++) out[t] = values[t] - by;
  return out;
}

export function dividedBy(column: Float64Array, size: number): Float64Array {
  const out = new Float64Array(column.length);
  for (let t = 0; t < out.length; t++) out[t] = column[t] / size;
  return out;
}

/** target += scale·values */
export function addScaled(target: Float64Array, scale: number, values: Numbers): void {
  for (let i = 0; i < target.length; i++) target[i] += scale * values[i];
}

export const mean = (values: Numbers): number => sum(values) / values.length;

/** With divisor n. */
export function covariance(a: Numbers, b: Numbers): number {
  const [meanA, meanB] = [mean(a), mean(b)];
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - meanA) * (b[i] - meanB);
  return total / a.length;
}

/** With divisor n. */
export const variance = (values: Numbers): number => covariance(values, values);

/** With divisor n − 1. */
export const standardDeviation = (values: Numbers): number =>
  Math.sqrt((variance(values) * values.length) / (values.length - 1));

export const correlation = (a: Numbers, b: Numbers): number => covariance(a, b) / Math.sqrt(variance(a) * variance(b));

export function rootMeanSquare(values: Numbers): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return Math.sqrt(total / values.length);
}

export function largestMagnitude(values: Numbers): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export const sorted = (values: Numbers): Float64Array => new Float64Array(values).sort();

/** Linear interpolation between order statistics, as R and NumPy do by default. */
export function quantileOfSorted(ascending: Numbers, p: number): number {
  const position = p * (ascending.length - 1);
  const below = Math.floor(position);
  return ascending[below] + (position - below) * (ascending[Math.ceil(position)] - ascending[below]);
}

/** Hoare's selection: puts the k-th smallest in its place, with none larger before it and none smaller after. */
function select(values: Float64Array, k: number): void {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[k];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (pivot < values[j]) j--;
      if (i > j) break;
      const kept = values[i];
      values[i++] = values[j];
      values[j--] = kept;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
}

/** The middle of the sorted values, without the sort. */
export function median(values: Numbers): number {
  const copy = new Float64Array(values);
  if (copy.length < 100 || copy.includes(Number.NaN)) return quantileOfSorted(copy.sort(), 0.5);
  const upper = copy.length >> 1;
  select(copy, upper);
  if (copy.length % 2 === 0) select(copy.subarray(0, upper), upper - 1);
  return quantileOfSorted(copy, 0.5);
}

/** Ranks from 1 for the smallest. Ties share the mean of their ranks. */
export function midranks(values: Numbers): Float64Array {
  const ascending = sorted(values);
  const rankFrom = new Float64Array(values.length);
  for (let first = 0, last = 0; first < ascending.length; first = ++last) {
    while (ascending[last + 1] === ascending[first]) last++;
    rankFrom[first] = (first + last) / 2 + 1;
  }
  const ranks = new Float64Array(values.length);
  for (let i = 0; i < ranks.length; i++) ranks[i] = rankFrom[countBelow(ascending, values[i])];
  return ranks;
}

/** The least-squares slope of log y on log x. */
export function logLogSlope(x: number[], y: number[]): number {
  const logX = x.map(Math.log);
  return covariance(logX, y.map(Math.log)) / variance(logX);
}

export const square = (x: number): number => x * x;

export const linspace = (from: number, to: number, points: number): number[] =>
  range(points).map((i) => from + ((to - from) * i) / (points - 1));

/** Each value less the one `lag` before it. */
export function differences(values: Float64Array, lag = 1): Float64Array {
  const out = new Float64Array(Math.max(0, values.length - lag));
  for (let t = 0; t < out.length; t++) out[t] = values[t + lag] - values[t];
  return out;
}

/** As long as the values, and the same as `sorted` over the lowest `share` of them. The rest is not to be read. */
export function sortedUpTo(values: Float64Array, share: number): Float64Array {
  const cutoff = quantileOfSorted(sorted(values.subarray(0, 500)), Math.min(1, share + 0.05));
  const out = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (values[i] <= cutoff) out[count++] = values[i];
  out.subarray(0, count).sort();
  return count > share * values.length + 1 ? out : sorted(values);
}

export function countBelow(ascending: Numbers, value: number): number {
  let low = 0;
  for (let high = ascending.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** As `values.map(f)`, which on a typed array is several times slower. */
export function mapped(values: Numbers, f: (value: number, i: number) => number): Float64Array {
  const out = new Float64Array(values.length);
  for (let i = 0; i < out.length; i++) out[i] = f(values[i], i);
  return out;
}
