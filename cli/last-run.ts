// What `psf verify` needs to know of the run before it: where its results went, and whether it got that far.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent, STATE, writeAtomically } from "../pipeline/files.ts";
import { EXTENTS } from "../stages/study.ts";

const OUTCOMES = [...EXTENTS, "failed"] as const;
export type LastRun = (typeof OUTCOMES)[number];

const fileIn = (root: string): string => join(root, STATE, "last-run");

export const lastRun = (root: string): LastRun | undefined =>
  OUTCOMES.find((outcome) => outcome === readIfPresent(fileIn(root))?.toString());

export function recordRun(root: string, outcome: LastRun | undefined): void {
  if (outcome === undefined) rmSync(fileIn(root), { force: true });
  else if (lastRun(root) !== outcome) writeAtomically(fileIn(root), outcome, join(root, STATE));
}
