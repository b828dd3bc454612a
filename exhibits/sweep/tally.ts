import { plural } from "../wording.ts";

/** How one conclusion fared over a sweep. */
export interface ConclusionTally {
  id: string;
  claim: string;
  /** A "setting" check is worded for the paper's settings, and the "claim" after it is what the paper means by it. */
  kind: "claim" | "setting";
  /** Its verdict with nothing changed. */
  base: string;
  held: number;
  checked: number;
  /** It held in `pairs` variants that have a twin with this choice, and failed in `times` of the twins. */
  overturnedBy: { choice: string; times: number; pairs: number } | null;
}

/** Never 100% or 0% unless it is so. */
export function shareHeld({ held, checked }: Pick<ConclusionTally, "held" | "checked">): string {
  if (checked === 0) return "not run";
  const share = Math.round((100 * held) / checked);
  return `${held === checked || held === 0 ? share : Math.min(99, Math.max(1, share))}%`;
}

export function sweepHeadline(tallies: ConclusionTally[], variants: number): string {
  const claims = tallies.filter(({ kind, checked }) => kind === "claim" && checked > 0);
  const always = claims.filter(({ held, checked }) => held === checked).length;
  const never = claims.filter(({ held }) => held === 0).length;
  const counts = `${always} in every one, ${claims.length - always - never} in some, and ${never} in none`;
  return `Over ${plural(variants, "variant")} of the study, the paper's ${claims.length} claims hold as follows: ${counts}.`;
}
