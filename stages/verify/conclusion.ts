import type { Findings } from "../findings.ts";
import type { Params } from "../params/schema.ts";

/** The grids of the run, which a conclusion needs in order to name its keys. */
export interface Grids {
  robustness: Params["robustness"];
  pairs: [string, string][];
  varLevel: number;
  largestShock: number;
}

export interface Evidence extends Grids {
  /** A result. If it is absent, the conclusion is not run. */
  of(key: string): number;
  /** The paper's number, if these data can test it. */
  printed(key: string): number;
}

export interface Conclusion {
  id: string;
  /** What is checked, in full: the check asks this and no more. */
  claim: string;
  /** The market data that it rests on, if any. */
  data?: "panel" | "equity" | "baht";
  check(evidence: Evidence): [holds: boolean, evidence: string];
}

class Absent extends Error {}

export function checkConclusion(
  { id, claim, data, check }: Conclusion,
  findings: Findings,
  grids: Grids,
  printedAt: (key: string) => number | undefined,
) {
  const present = (value: number | undefined, why: string): number => {
    if (value === undefined) throw new Absent(why);
    return value;
  };
  const printed = (key: string): number => present(printedAt(key), `These data cannot test ${key}.`);
  try {
    const [holds, evidence] = check({
      ...grids,
      printed,
      of: (key) => present(findings.number(key), `There is no result ${key}.`),
    });
    const where = data && findings.note(`scope/${data}`) !== "paper" ? " on other data" : "";
    return { id, claim, holds, evidence, verdict: `${holds ? "holds" : "does not hold"}${where}` };
  } catch (error) {
    if (!(error instanceof Absent)) throw error;
    return { id, claim, holds: undefined, evidence: error.message, verdict: "not run" };
  }
}
