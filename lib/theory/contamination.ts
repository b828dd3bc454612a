// The paired experiment: y = e^(x/2)·ε with x′ = ρ·x + σ·η, once clean and once with some ε multiplied.
import { geometric, type Random } from "../numerics/random.ts";
import type { Cell } from "../scoring/cell.ts";
import { normalisedDriver } from "./geometry.ts";

export interface ContaminationDesign {
  days: number;
  persistence: number;
  shockSd: number;
  probability: number;
  multiplier: number;
  /** The filter is λ′ = phi·λ + gain·ψ/J from λ = 0. */
  phi: number;
  gain: number;
}

/** Sums over one path of the predictive error λ − x. */
export interface Tally {
  error: number;
  squaredError: number;
  maxError: number;
  /** Σ |update| over the flagged days. */
  flaggedUpdate: number;
}

export interface PairedPath {
  flaggedDays: number;
  /** One entry for each cell. */
  filters: { clean: Tally; contaminated: Tally }[];
}

/** Paths are drawn this many at a time, in rows of one day, and this many days at a time. */
export const PATHS = 16;
export const BLOCK_DAYS = 20;

export interface Draws {
  shocks: Float64Array;
  innovations: Float64Array;
}

export function stationaryStarts(random: Random, { persistence, shockSd }: ContaminationDesign): Float64Array {
  return random.normals(new Float64Array(PATHS)).map((x) => (x * shockSd) / Math.sqrt(1 - persistence * persistence));
}

/** Refills `draws` for each block of days in turn, and names its flagged places. Returns each path's number of flagged days. */
export function forEachBlock(
  random: Random,
  design: ContaminationDesign,
  draws: Draws,
  visit: (days: number, flagged: number[]) => void,
) {
  const flaggedDays = new Array<number>(PATHS).fill(0);
  const cleanPlaces = geometric(random, design.probability);
  let nextFlag = cleanPlaces();
  for (let done = 0; done < design.days; done += BLOCK_DAYS) {
    const days = Math.min(BLOCK_DAYS, design.days - done);
    random.normals(draws.shocks);
    random.normals(draws.innovations);
    const flagged: number[] = [];
    for (; nextFlag < days * PATHS; nextFlag += 1 + cleanPlaces()) {
      flagged.push(nextFlag);
      flaggedDays[nextFlag % PATHS]++;
    }
    nextFlag -= days * PATHS;
    visit(days, flagged);
  }
  return flaggedDays;
}

/** Sees each day of the first path: the latent state, the flag, and each cell's contaminated state. */
export type Observer = (latent: number, flagged: boolean, states: number[]) => void;

/** Sixteen paired paths, written plainly. `fastPairedPaths` gives the same from the same stream. */
export function pairedPaths(
  cells: Cell[],
  design: ContaminationDesign,
  random: Random,
  observe?: Observer,
): PairedPath[] {
  const drivers = cells.map(normalisedDriver);
  const latent = stationaryStarts(random, design);
  const arm = (): Tally & { lambda: number } => ({
    lambda: 0,
    error: 0,
    squaredError: 0,
    maxError: 0,
    flaggedUpdate: 0,
  });
  const paths = Array.from(latent, () => cells.map(() => ({ clean: arm(), contaminated: arm() })));
  const [shocks, innovations] = [0, 1].map(() => new Float64Array(BLOCK_DAYS * PATHS));

  const flaggedDays = forEachBlock(random, design, { shocks, innovations }, (days, flagged) => {
    for (let at = 0; at < days * PATHS; at++) {
      const path = at % PATHS;
      const x = latent[path];
      const isFlagged = flagged.includes(at);
      if (path === 0)
        observe?.(
          x,
          isFlagged,
          paths[0].map(({ contaminated }) => contaminated.lambda),
        );
      const y = Math.exp(x / 2) * innovations[at];
      paths[path].forEach(({ clean, contaminated }, c) => {
        for (const tally of [clean, contaminated]) {
          const update =
            design.gain * drivers[c](tally === contaminated && isFlagged ? design.multiplier * y : y, tally.lambda);
          const error = tally.lambda - x;
          tally.error += error;
          tally.squaredError += error * error;
          tally.maxError = Math.max(tally.maxError, Math.abs(error));
          if (isFlagged) tally.flaggedUpdate += Math.abs(update);
          tally.lambda = design.phi * tally.lambda + update;
        }
      });
      latent[path] = design.persistence * x + design.shockSd * shocks[at];
    }
  });
  return paths.map((filters, path) => ({ flaggedDays: flaggedDays[path], filters }));
}
