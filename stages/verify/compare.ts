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
  /** "not run" if the data cannot test it, and "missing" if they can and the results lack it. */
  verdict: "match" | "differs" | "not run" | "missing";
}

/** The allowance of 1e-12 is for binary rounding at the very edge of a tolerance. */
export const isWithin = (ours: number, paper: number, tolerance: number): boolean =>
  ours === paper || Math.abs(ours - paper) <= tolerance + 1e-12;

export const compareWithPaper = (findings: Findings, paperValues: Uint8Array): Comparison[] =>
  csvRows(paperValues).map(([exhibit, key, paper, kind, tolerance]) => {
    const row = { exhibit, key, paper, ours: undefined, tolerance, kind };
    if (!isTestable(key, findings)) return { ...row, verdict: "not run" };
    const ours = findings.number(key);
    if (ours === undefined) return { ...row, verdict: "missing" };
    return { ...row, ours, verdict: isWithin(ours, Number(paper), Number(tolerance)) ? "match" : "differs" };
  });

export interface Counts {
  match: number;
  differs: number;
  notRun: number;
  /** Only if there are any. */
  missing?: number;
}

export function countVerdicts(rows: Comparison[]): Counts {
  const count = (verdict: Comparison["verdict"]): number => rows.filter((row) => row.verdict === verdict).length;
  const missing = count("missing");
  return {
    match: count("match"),
    differs: count("differs"),
    notRun: count("not run"),
    ...(missing > 0 && { missing }),
  };
}
