import { Kernel } from "../numerics/kernel.ts";
import { lazy } from "../numerics/memoize.ts";
import type { Random } from "../numerics/random.ts";
import { CURVE_LENGTH, curveTable } from "../numerics/tables.ts";
import type { Cell } from "../scoring/cell.ts";
import { gaussian } from "../scoring/densities/gaussian.ts";
import {
  BLOCK_DAYS,
  type ContaminationDesign,
  forEachBlock,
  PATHS,
  type PairedPath,
  pairedPaths,
  stationaryStarts,
  type Tally,
} from "./contamination.ts";
import { normalisedDriver, riskGeometry } from "./geometry.ts";

const sharedKernel = lazy(() => new Kernel());
/** A row of tallies has both arms of every path, and a filter has five rows. */
const ROW = 2 * PATHS;
const TALLIES = 5 * ROW;
const BLOCK = BLOCK_DAYS * PATHS;

/**
 * `pairedPaths` in the kernel, as a function of the stream. It takes a way to open that stream, because a path that
 * leaves the tables is run again by the plain formulas. It is good until this is next called.
 */
export function fastPairedPaths(cells: Cell[], design: ContaminationDesign): (open: () => Random) => PairedPath[] {
  if (cells.some((cell) => cell.lengthScale && cell.density !== gaussian))
    return (open) => pairedPaths(cells, design, open());
  const { run } = sharedKernel();
  const { phi, gain, persistence, shockSd, multiplier } = design;
  const [latent, shocks, innovations, tallies, ...curves] = sharedKernel().layOut(
    PATHS,
    BLOCK,
    BLOCK,
    cells.length * TALLIES,
    ...cells.map(() => CURVE_LENGTH),
  );
  const trackers = cells.map((cell, c): ((days: number) => void) => {
    const own = tallies.byteOffset + 8 * c * TALLIES;
    if (cell.lengthScale) {
      const [scaled, { bandwidth }] = [gain / (2 * riskGeometry(cell).J), cell.lengthScale];
      return (days) => run.trackGaussianMmd(own, days, phi, scaled, bandwidth);
    }
    const driver = normalisedDriver(cell);
    const update = (logSquare: number): number => gain * driver(Math.exp(logSquare / 2));
    curves[c].set(curveTable(update, `update in log z², ${cell.id}, gain ${gain}`, { flatBelow: true }));
    return (days) => run.trackResidual(own, days, phi, curves[c].byteOffset);
  });
  const tallyAt = (at: number): Tally => ({
    error: tallies[at + ROW],
    squaredError: tallies[at + 2 * ROW],
    maxError: Math.sqrt(tallies[at + 3 * ROW]),
    flaggedUpdate: tallies[at + 4 * ROW],
  });

  return (open) => {
    const random = open();
    latent.set(stationaryStarts(random, design));
    tallies.fill(0);
    const flaggedDays = forEachBlock(random, design, { shocks, innovations }, (days, flagged) => {
      run.contaminatedReturns(latent.byteOffset, shocks.byteOffset, innovations.byteOffset, days, persistence, shockSd);
      for (const place of flagged) run.contaminate(place, multiplier);
      for (const track of trackers) track(days);
    });
    if (!tallies.every(Number.isFinite)) return pairedPaths(cells, design, open());
    return flaggedDays.map((count, path) => ({
      flaggedDays: count,
      filters: cells.map((_, cell) => {
        const at = cell * TALLIES + 2 * path;
        return { clean: tallyAt(at), contaminated: tallyAt(at + 1) };
      }),
    }));
  };
}
