import { demand, demandCount, demandFinite } from "../errors.ts";
import { createRandom, geometric } from "../numerics/random.ts";
import { type Numbers, quantileOfSorted, sorted, standardDeviation } from "../numerics/statistics.ts";

/** Draws of the days 0..length − 1. They are replayed from the seed whenever they are wanted, and never stored. */
export interface Resamples {
  length: number;
  draws: number;
  /** Visits every block of every draw, in order. A block is the days from `start` up to but not including `end`. */
  forEachBlock(visit: (draw: number, start: number, end: number) => void): void;
}

export interface BootstrapDesign {
  draws: number;
  meanBlock: number;
  seed: number;
  /** Streams of different names are independent. */
  name?: string;
}

/** Politis and Romano's stationary bootstrap: blocks of geometric length, which wrap from the last day to the first. */
export function stationaryBootstrap(length: number, { draws, meanBlock, seed, name }: BootstrapDesign): Resamples {
  demand(Number.isInteger(length) && length >= 2, `A bootstrap needs at least 2 rows, but has ${length}.`);
  demandCount(draws, "The number of draws", 2);
  demand(meanBlock >= 1 && meanBlock < Infinity, `The mean block length must be at least 1, but is ${meanBlock}.`);
  return {
    length,
    draws,
    forEachBlock(visit) {
      const random = createRandom(seed, name);
      for (let draw = 0; draw < draws; draw++) {
        for (let left = length; left > 0; ) {
          const start = Math.floor(random.uniform() * length);
          const size = Math.min(left, 1 + geometric(random, 1 / meanBlock));
          visit(draw, start, Math.min(start + size, length));
          if (start + size > length) visit(draw, 0, start + size - length);
          left -= size;
        }
      }
    },
  };
}

/** A statistic, and how far each bootstrap draw of it fell from it. */
export interface Resampled {
  estimate: number;
  deviations: Float64Array;
}

/**
 * The mean of each column, under the same draws. Running sums make a block cost one subtraction, whatever its length.
 * If the columns cover only some days of the resampled axis, `days` lists them in order, and a draw's mean is over the
 * drawn days that are covered.
 */
export function bootstrapMeans(columns: Numbers[], resamples: Resamples, days?: Numbers): Resampled[] {
  const rows = days?.length ?? resamples.length;
  const width = columns.length;
  const running = new Float64Array((rows + 1) * width);
  const results = columns.map((column, c) => {
    demand(column.length === rows, `Column ${c + 1} has ${column.length} rows, but ${rows} are resampled.`);
    demandFinite(column, `Column ${c + 1}`);
    // Measured from the first value, a constant column is exactly zero.
    let total = 0;
    for (let t = 0; t < rows; t++) total += column[t] - column[0];
    const offset = total / rows;
    for (let t = 0; t < rows; t++) {
      running[(t + 1) * width + c] = running[t * width + c] + (column[t] - column[0] - offset);
    }
    return { estimate: column[0] + offset, deviations: new Float64Array(resamples.draws) };
  });

  const rowsBefore = new Int32Array(resamples.length + 1);
  for (let day = 0, row = 0; day < resamples.length; day++) {
    if (!days || days[row] === day) row++;
    rowsBefore[day + 1] = row;
  }
  const sums = new Float64Array(width);
  let [current, count] = [0, 0];
  const closeDraw = (): void => {
    for (let c = 0; c < width; c++) results[c].deviations[current] = count ? sums[c] / count : 0;
    sums.fill(0);
    count = 0;
  };
  resamples.forEachBlock((draw, start, end) => {
    if (draw !== current) closeDraw();
    current = draw;
    count += rowsBefore[end] - rowsBefore[start];
    addDifference(sums, running, rowsBefore[end] * width, rowsBefore[start] * width);
  });
  closeDraw();
  return results;
}

function addDifference(sums: Float64Array, running: Float64Array, plus: number, minus: number): void {
  for (let c = 0; c < sums.length; c++) sums[c] += running[plus + c] - running[minus + c];
}

/** One member of a panel: its columns, and where its rows fall on the common axis. */
export interface PanelMember {
  columns: Numbers[];
  days: Numbers;
}

/** Means within each member and then equally across members. Members are taken one at a time, so memory stays flat. */
export function bootstrapPanelMeans(members: Iterable<PanelMember>, resamples: Resamples): Resampled[] {
  let totals: Resampled[] = [];
  let count = 0;
  for (const { columns, days } of members) {
    const means = bootstrapMeans(columns, resamples, days);
    totals = count++ === 0 ? means : totals.map((total, c) => combine(total, means[c], (a, b) => a + b));
  }
  return totals.map((total) => combine(total, total, (sum) => sum / count));
}

/** A linear function of two statistics, draw by draw. */
export const combine = (a: Resampled, b: Resampled, f: (a: number, b: number) => number): Resampled => ({
  estimate: f(a.estimate, b.estimate),
  deviations: a.deviations.map((deviation, draw) => f(deviation, b.deviations[draw])),
});

export const bootstrapError = ({ deviations }: Resampled): number => standardDeviation(deviations);

/** (1 + the draws at least as extreme)/(B + 1). Rounding must not break what is truly a tie. */
export function tailProbability(draws: Float64Array, observed: number): number {
  let extreme = 0;
  for (const draw of draws) if (draw >= observed * (1 - 1e-9)) extreme++;
  return (1 + extreme) / (draws.length + 1);
}

/** The two-sided, centred p-value for the statistic being `hypothesis`. */
export const centredPValue = ({ estimate, deviations }: Resampled, hypothesis = 0): number =>
  tailProbability(deviations.map(Math.abs), Math.abs(estimate - hypothesis));

export function percentileInterval({ estimate, deviations }: Resampled, confidence = 0.95): [number, number] {
  const ascending = sorted(deviations);
  const at = (p: number): number => estimate + quantileOfSorted(ascending, p);
  return [at((1 - confidence) / 2), at((1 + confidence) / 2)];
}

export interface PairedTest {
  /** Negative favours the first. */
  mean: number;
  se: number;
  p: number;
}

export function compareMeans(first: Resampled, second: Resampled): PairedTest {
  const difference = combine(first, second, (a, b) => a - b);
  return { mean: difference.estimate, se: bootstrapError(difference), p: centredPValue(difference) };
}

/** Tests whether two series of losses have the same mean. */
export function pairedTest(first: Numbers, second: Numbers, resamples: Resamples): PairedTest {
  const [a, b] = bootstrapMeans([first, second], resamples);
  return compareMeans(a, b);
}
