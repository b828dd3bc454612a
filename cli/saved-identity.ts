// A saved model knows its series by its returns, so the file may have another name, and may start on another day.

import { createHash } from "node:crypto";
import { demand } from "../lib/errors.ts";
import { rootMeanSquare } from "../lib/numerics/statistics.ts";
import type { Returns } from "../lib/returns.ts";
import { formatDate } from "../lib/text/dates.ts";

/** The returns that a fit's state has seen. */
export interface Seen {
  seen: number;
  asOf: string | null;
  sha256: string;
  sketches?: Record<"recent" | "whole", number[]>;
}

const RECENT_DAYS = 60;
export const SKETCH_SIZE = 5;
/** In standard deviations. A vendor's adjusted closes differ by far less from one download to the next. */
const TOLERANCE = 0.01;

/** The root mean square, and sums under scrambled weights. Unlike a hash, it moves little when the returns move little. */
function sketchOf(returns: Float64Array): number[] {
  const sums = [1, 2, 3, 4].map((k) => returns.reduce((total, y, t) => total + y * Math.sin((k * t * t) % 9973), 0));
  return [rootMeanSquare(returns), ...sums];
}

const agree = (saved: number[], found: number[]): boolean =>
  saved.every((value, i) => Math.abs(value - found[i]) < TOLERANCE * saved[0]);

const recentUpTo = (end: number, returns: Float64Array): Float64Array =>
  returns.subarray(Math.max(0, end - RECENT_DAYS), end);

/** The hash of the returns up to each end, in one pass. Nine digits let the last bit of a logarithm differ between machines. */
function* hashesUpTo(ends: number[], returns: Float64Array): Generator<string> {
  const hash = createHash("sha256");
  let done = 0;
  for (const end of ends) {
    hash.update((done > 0 ? "," : "") + Array.from(returns.subarray(done, end), (y) => y.toPrecision(9)).join());
    done = end;
    yield hash.copy().digest("hex");
  }
}

export function seenOf({ returns, dates }: Returns): Seen {
  const seen = returns.length;
  const [sha256] = hashesUpTo([seen], returns);
  const sketches = { recent: sketchOf(recentUpTo(seen, returns)), whole: sketchOf(returns) };
  return { seen, asOf: dates ? formatDate(dates[seen - 1]) : null, sha256, sketches };
}

/** A saved model, and how many of a file's returns come up to its day. */
export interface Match<Saved> {
  saved: Saved;
  seen: number;
}

function groupBy<T>(all: T[], keyOf: (each: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const each of all) groups.get(keyOf(each))?.push(each) ?? groups.set(keyOf(each), [each]);
  return groups;
}

const timeOf = (asOf: string): number => Date.parse(asOf.includes("T") ? `${asOf}Z` : asOf);

/** Finds a series' models in a time that does not grow with their number. */
export class SavedIndex<Saved extends Seen & { name: string }> {
  private readonly all: Saved[];
  private readonly byName: Map<string, Saved[]>;
  private readonly byHash: Map<string, Saved[]>;
  /** By the log of the recent root mean square, in steps that are wider than a new download moves it. */
  private readonly bySize: Map<string, Saved[]>;
  private readonly lengths: number[];
  private readonly days: Set<number | null>;

  constructor(all: Saved[]) {
    this.all = all;
    this.byName = groupBy(all, ({ name }) => name);
    this.byHash = groupBy(all, ({ sha256 }) => sha256);
    this.bySize = groupBy(all, ({ sketches }) => String(sizeClass(sketches?.recent[0] ?? 0)));
    this.lengths = [...new Set(all.map(({ seen }) => seen))].sort((a, b) => a - b);
    this.days = new Set(all.map(({ asOf }) => (asOf === null ? null : timeOf(asOf))));
  }

  private *candidates({ returns, dates }: Returns): Generator<Match<Saved>> {
    const couldEndAt = (end: number): boolean => !dates || this.days.has(null) || this.days.has(dates[end - 1]);
    const ends = this.lengths.filter((end) => end <= returns.length && couldEndAt(end));
    for (const hash of hashesUpTo(ends, returns)) {
      for (const saved of this.byHash.get(hash) ?? []) yield { saved, seen: saved.seen };
    }
    for (let seen = returns.length; seen > 0; seen--) {
      const recent = couldEndAt(seen) && recentUpTo(seen, returns);
      if (!recent) continue;
      const size = sizeClass(rootMeanSquare(recent));
      const near = [-1, 0, 1].flatMap((step) => this.bySize.get(String(size + step)) ?? []);
      const sketch = near.length > 0 ? sketchOf(recent) : [];
      for (const saved of near.filter(({ sketches }) => sketches && agree(sketches.recent, sketch))) {
        // A file that starts on the same day shows its whole history, and a revision anywhere in it counts.
        const isRevised =
          seen === saved.seen && !agree(saved.sketches?.whole ?? [], sketchOf(returns.subarray(0, seen)));
        if (!isRevised) yield { saved, seen };
      }
    }
  }

  /** The model of the same name if there are several, and then the one that has seen the most. */
  find(source: Returns): Match<Saved> | undefined {
    const { name, dates } = source;
    const isOnItsDay = ({ saved, seen }: Match<Saved>): boolean =>
      !saved.asOf || !dates || timeOf(saved.asOf) === dates[seen - 1];
    const matches = [...this.candidates(source)].filter(isOnItsDay).sort((a, b) => b.seen - a.seen);
    return matches.find(({ saved }) => saved.name === name) ?? matches[0];
  }

  demand(source: Returns): Match<Saved> {
    const found = this.find(source);
    if (found) return found;
    const [meant] = this.all.length === 1 ? this.all : (this.byName.get(source.name) ?? []);
    demand(meant !== undefined, "no saved model was fitted to this series. Fit it without --load.");
    const why = whyNot(meant, source);
    demand(false, `this is not the series that "${meant.name}" was fitted to: ${why}. Fit it again without --load.`);
  }
}

const sizeClass = (size: number): number => Math.round(Math.log(size) / (TOLERANCE / 5));

function whyNot({ asOf, seen, sketches }: Seen, { dates, returns }: Returns): string {
  const upTo = asOf && dates ? dates.indexOf(timeOf(asOf)) + 1 : undefined;
  if (upTo === 0) return `it has no return on ${asOf}, the last day that the model has seen`;
  if (!sketches && (upTo ?? Math.min(seen, returns.length)) !== seen) {
    return `the model was saved in format 1, and needs all of the ${seen} returns that it has seen`;
  }
  if (upTo !== undefined && upTo < Math.min(seen, RECENT_DAYS))
    return `it must hold the ${RECENT_DAYS} returns up to ${asOf}`;
  return `its returns${asOf ? ` up to ${asOf}` : ""} are not those that the model has seen, or have been revised`;
}
