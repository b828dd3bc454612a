// What `psf verify` needs to know of the run before it: where its results went, and whether it got that far.
import { join } from "node:path";
import { readIfPresent, STATE, writeAtomically } from "../pipeline/files.ts";

const OUTCOMES = ["complete", "sample", "failed"] as const;
export type LastRun = (typeof OUTCOMES)[number];

const fileIn = (root: string): string => join(root, STATE, "last-run");

export const lastRun = (root: string): LastRun | undefined =>
  OUTCOMES.find((outcome) => outcome === readIfPresent(fileIn(root))?.toString());

export function recordRun(root: string, outcome: LastRun): void {
  if (lastRun(root) !== outcome) writeAtomically(fileIn(root), outcome, join(root, STATE));
}
