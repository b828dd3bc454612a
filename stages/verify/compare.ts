import { csvRows, type Findings } from "../findings.ts";
import { isTestable } from "./scope.ts";

export interface Comparison {
  exhibit: string;
  key: string;
  /** As printed. */
  paper: string;
  ours: number | undefined;
  tolerance: string;
  kind: string;
  verdict: "match" | "differs" | "not run";
}

/** The allowance of 1e-12 is for binary rounding at the very edge of a tolerance. */
export const isWithin = (ours: number, paper: number, tolerance: number): boolean =>
  ours === paper || Math.abs(ours - paper) <= tolerance + 1e-12;

export const compareWithPaper = (findings: Findings, paperValues: Uint8Array): Comparison[] =>
  csvRows(paperValues).map(([exhibit, key, paper, kind, tolerance]) => {
    const ours = isTestable(key, findings) ? findings.number(key) : undefined;
    const verdict =
      ours === undefined ? "not run" : isWithin(ours, Number(paper), Number(tolerance)) ? "match" : "differs";
    return { exhibit, key, paper, ours, tolerance, kind, verdict };
  });

export function countVerdicts(rows: Comparison[]): { match: number; differs: number; notRun: number } {
  const count = (verdict: Comparison["verdict"]): number => rows.filter((row) => row.verdict === verdict).length;
  return { match: count("match"), differs: count("differs"), notRun: count("not run") };
}
