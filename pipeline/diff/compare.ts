import { type Change, changesBetween, describeChange } from "../manifest.ts";
import type { Snapshot } from "./snapshot.ts";

export interface DiffOptions {
  /** A number has not moved if |a − b| ≤ absolute + relative·max(|a|, |b|). */
  absolute(key: string): number;
  relative: number;
  /** What kind of conclusion a key holds, if it holds one. Conclusions get no tolerance. */
  conclusionKind(key: string): string | undefined;
}

/** A key's Monte Carlo standard error is under the key with this ending. */
export const ERROR_SUFFIX = "/mcse";
const NOISE_ERRORS = 4;
/** In place of an exhibit, for a key that the paper does not print. */
export const OURS = "other results";

/** Finite numbers stay numbers. NaN and the infinities, which JSON lacks, stay text. */
type Value = number | string;

export interface Drift {
  exhibit: string;
  key: string;
  a: Value;
  b: Value;
  /** The change in standard errors of a difference, where those are known. */
  z: number | null;
  /** Whether different random draws could account for the change. */
  noise: boolean;
}

export interface Diff {
  a: string;
  b: string;
  different: boolean;
  conclusions: { kind: string; key: string; a: Value; b: Value }[];
  drift: Drift[];
  added: string[];
  removed: string[];
  /** The opt-in stages that only one side has run. */
  notCompared: string[];
  causes: (Change & { stages: string[]; description: string })[];
}

const parseValue = (text: string): Value => (text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : text);

/** What changed at the root. A changed intermediate file is an effect, so it is left out. */
function causesBetween(a: Snapshot, b: Snapshot): Diff["causes"] {
  const causes = new Map<string, Diff["causes"][number]>();
  for (const [stage, before] of a.manifests) {
    const after = b.manifests.get(stage);
    for (const change of after ? changesBetween(before, after).filter(({ kind }) => kind !== "input") : []) {
      const description = describeChange(change);
      causes.set(description, { ...change, description, stages: [...(causes.get(description)?.stages ?? []), stage] });
    }
  }
  const order = ["data", "parameter", "seed", "package", "code"];
  return [...causes.values()].sort((x, y) => order.indexOf(x.kind) - order.indexOf(y.kind));
}

/** With the results of the opt-in stages that the other side has too, under each one's name. */
function withOptional(own: Snapshot, other: Snapshot): Snapshot {
  const [results, exhibits] = [new Map(own.results), new Map(own.exhibits)];
  for (const [part, extra] of own.optional) {
    for (const [key, value] of other.optional.has(part) ? extra : []) {
      results.set(`${part}/${key}`, value);
      exhibits.set(`${part}/${key}`, part);
    }
  }
  return { ...own, results, exhibits };
}

export function compare(before: Snapshot, after: Snapshot, options: DiffOptions): Diff {
  const [a, b] = [withOptional(before, after), withOptional(after, before)];
  const causes = causesBetween(a, b);
  // With the same seed the draws are the same, so no change is noise, however small.
  const seeds = ({ manifests }: Snapshot): string =>
    String([...new Set([...manifests.values()].flatMap(({ seed }) => seed ?? []))]);
  const drawsMayDiffer =
    seeds(a) === "" ||
    seeds(a) !== seeds(b) ||
    causes.some(
      ({ name, from, to }) =>
        from !== undefined && to !== undefined && /seed|draws|replications|random|generator/i.test(name),
    );
  const diff: Omit<Diff, "different"> = {
    a: a.label,
    b: b.label,
    conclusions: [],
    drift: [],
    added: [...b.results.keys()].filter((key) => !a.results.has(key)),
    removed: [...a.results.keys()].filter((key) => !b.results.has(key)),
    notCompared: [...a.optional.keys(), ...b.optional.keys()].filter(
      (part) => a.optional.has(part) !== b.optional.has(part),
    ),
    causes,
  };
  for (const [key, text] of a.results) {
    const [from, to] = [parseValue(text), parseValue(b.results.get(key) ?? text)];
    if (from === to) continue;
    const kind = options.conclusionKind(key);
    if (kind) {
      diff.conclusions.push({ kind, key, a: from, b: to });
      continue;
    }
    const gap = typeof from === "number" && typeof to === "number" ? Math.abs(to - from) : Number.NaN;
    if (gap <= options.absolute(key) + options.relative * Math.max(Math.abs(Number(from)), Math.abs(Number(to))))
      continue;
    const owner = key.endsWith(ERROR_SUFFIX) ? key.slice(0, -ERROR_SUFFIX.length) : key;
    const z = gap / Math.hypot(...[a, b].map(({ results }) => Number(results.get(owner + ERROR_SUFFIX))));
    const exhibit = b.exhibits.get(owner) ?? a.exhibits.get(owner) ?? OURS;
    diff.drift.push({
      exhibit,
      key,
      a: from,
      b: to,
      z: Number.isFinite(z) ? z : null,
      noise: drawsMayDiffer && z <= NOISE_ERRORS,
    });
  }
  return {
    different: [diff.conclusions, diff.drift, diff.added, diff.removed].some((list) => list.length > 0),
    ...diff,
  };
}
