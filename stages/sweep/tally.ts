// How often each conclusion holds, and which choice overturns it.

import type { ConclusionTally } from "../../exhibits/sweep/tally.ts";
import { CLAIMS } from "../verify/claims.ts";
import type { Conclusion } from "../verify/conclusion.ts";
import { CONCLUSIONS } from "../verify/conclusions.ts";
import type { VariantResults } from "../verify/variant.ts";
import type { Variant } from "./design.ts";

export interface VariantRow extends Variant {
  results?: VariantResults;
  error?: string;
}

const verdictOf = ({ results }: VariantRow, id: string): string =>
  results?.conclusions.find((conclusion) => conclusion.id === id)?.verdict ?? "not run";

/** Undefined where it could not be checked. */
export const holdsIn = (row: VariantRow, id: string): boolean | undefined =>
  verdictOf(row, id) === "not run" ? undefined : verdictOf(row, id).startsWith("holds");

const keyOf = (choices: [string, string][]): string => JSON.stringify(choices.toSorted());

/**
 * A choice overturns a conclusion when that holds in one variant, and fails in another that differs by the choice alone.
 * This gives the choice that does so most often, and in how many such pairs it could have.
 */
function mostOverturning(rows: VariantRow[], id: string): ConclusionTally["overturnedBy"] {
  const byChoices = new Map(rows.map((row) => [keyOf(Object.entries(row.choices)), row]));
  const counts = new Map<string, NonNullable<ConclusionTally["overturnedBy"]>>();
  for (const row of byChoices.values()) {
    const choices = Object.entries(row.choices);
    for (const [key, value] of choices) {
      const twin = byChoices.get(keyOf(choices.filter(([other]) => other !== key)));
      if (!twin || !holdsIn(twin, id) || holdsIn(row, id) === undefined) continue;
      const choice = `${key} = ${value}`;
      const { times = 0, pairs = 0 } = counts.get(choice) ?? {};
      counts.set(choice, { choice, times: times + Number(!holdsIn(row, id)), pairs: pairs + 1 });
    }
  }
  return (
    [...counts.values()].filter(({ times }) => times > 0).sort((a, b) => b.times - a.times || a.pairs - b.pairs)[0] ??
    null
  );
}

/** Each check, and after it the claim that stands beside it, if it has one. `rows` begin with the base. */
export function tally(rows: VariantRow[]): ConclusionTally[] {
  const of = ({ id, claim }: Conclusion, kind: ConclusionTally["kind"]): ConclusionTally => {
    const verdicts = rows.slice(1).map((row) => holdsIn(row, id));
    return {
      id,
      claim,
      kind,
      base: verdictOf(rows[0], id),
      held: verdicts.filter(Boolean).length,
      checked: verdicts.filter((holds) => holds !== undefined).length,
      overturnedBy: mostOverturning(rows, id),
    };
  };
  return CONCLUSIONS.flatMap((check) => {
    const claim = CLAIMS.find(({ beside }) => beside === check.id);
    return claim ? [of(check, "setting"), of(claim, "claim")] : [of(check, "claim")];
  });
}
