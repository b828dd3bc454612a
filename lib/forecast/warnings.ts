import type { Warning } from "../errors.ts";
import { marginOf } from "../models/names.ts";
import type { ModelParameters } from "../models/parameters.ts";
import { significant } from "../text/numbers.ts";

/** A forecast is explosive if its standard deviation exceeds the largest return ever seen. */
export function explosiveWarning(model: string, variance: number, largestReturn: number, when: string): Warning[] {
  const deviation = Math.sqrt(variance);
  if (deviation <= largestReturn) return [];
  const size = Number.isFinite(deviation)
    ? `a standard deviation of ${significant(deviation, 3)}`
    : "a variance that overflows";
  const message =
    `${model} forecasts ${size} ${when}, above the largest return ever seen, ${significant(largestReturn, 3)}. ` +
    "Do not use it. Check the largest returns, and prefer a model with a bounded driver, such as T-L.";
  return [{ kind: "explosive", severity: "unreliable", message }];
}

/** For the first of the coming days that is explosive, if any is. */
export const explosiveAhead = (model: string, days: { variance: number }[], largestReturn: number): Warning[] =>
  days
    .flatMap(({ variance }, i) =>
      explosiveWarning(
        model,
        variance,
        largestReturn,
        i ? `for the period that is ${i + 1} ahead` : "for the next period",
      ),
    )
    .slice(0, 1);

export function noVarianceWarning(model: string, days: { varianceExists: boolean }[] | null): Warning[] {
  if (!days || days.every(({ varianceExists }) => varianceExists)) return [];
  const message =
    `Under ${model} the expected variance beyond the next period does not exist: it is infinite. The variance, volatility and ` +
    "shortfall shown for later periods are noise, which changes with the seed. The value at risk holds. For the others, use T-L+all or GJR-T+all.";
  return [{ kind: "variance", severity: "caution", message }];
}

/** Sound daily prices seldom give less, and the search stops at 2.05. */
const LOW_NU = 2.5;

export function badPrintsWarning({ model, estimates: { nu } }: ModelParameters): Warning[] {
  if (!(nu < LOW_NU)) return [];
  const advice = marginOf(model).options.includes("robust") ? "" : " If you cannot mend them, use T-DP+all+robust.";
  const message = `${model} estimates ν at ${significant(nu, 3)}, near its floor, which means extremely heavy tails. Bad prints, which are wrong prices, may be the cause.${advice}`;
  return [{ kind: "prints", severity: "caution", message }];
}

const A_YEAR = 250;

export function shortWarning(fitted: number): Warning[] {
  const message = `The model is fitted on only ${fitted} returns. Fewer than ${A_YEAR} may not include a bad spell, so the usual level of risk is uncertain. Use a longer history if there is one, or widen any --window.`;
  return fitted < A_YEAR ? [{ kind: "short", severity: "caution", message }] : [];
}
