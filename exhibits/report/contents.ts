import type { Design, Results } from "../results.ts";

/** A row of verify.csv. */
export type Compared = Record<"exhibit" | "key" | "paper" | "ours" | "tolerance" | "kind" | "verdict", string>;

export interface Provenance {
  name: string;
  seed: number | null;
  code: string;
  settings: [key: string, value: string][];
  sources: Record<string, string>;
  outputs: Record<string, string>;
}

/** What the report is made from. */
export interface Contents {
  design: Design;
  isSample: boolean;
  results: Results;
  compared: Compared[];
  conclusions: Record<"id" | "claim" | "verdict" | "evidence", string>[];
  /** The settings that are not those of the paper's design. */
  departures: Record<"key" | "paper" | "ours", string>[];
  /** SVG by figure. */
  figures: Record<string, string>;
  stages: Provenance[];
}

export const withVerdict = (rows: Compared[], verdict: string): Compared[] =>
  rows.filter((row) => row.verdict === verdict);

/** How many rows have each verdict, with the word that follows such a count. */
export const verdictCounts = (rows: Compared[]): { verdict: string; label: string; count: number }[] =>
  Object.entries({ match: "match", differs: "differ", "not run": "not run", missing: "missing" })
    .map(([verdict, label]) => ({ verdict, label, count: withVerdict(rows, verdict).length }))
    .filter(({ verdict, count }) => verdict !== "missing" || count > 0);
