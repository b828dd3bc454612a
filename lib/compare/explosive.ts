import { brief } from "../filter/gates.ts";
import type { Warning } from "../quotes/series.ts";

/** A forecast is explosive if its standard deviation exceeds the largest return ever seen. */
export function explosiveWarning(model: string, variance: number, largestReturn: number, when: string): Warning[] {
  const deviation = Math.sqrt(variance);
  if (deviation <= largestReturn) return [];
  const size = Number.isFinite(deviation) ? `a standard deviation of ${brief(deviation)}` : "a variance that overflows";
  const message =
    `${model} forecasts ${size} ${when}, above the largest return ever seen, ${brief(largestReturn)}. ` +
    "Do not use it. Check the largest returns, and prefer a model with a bounded driver, such as T-L.";
  return [{ kind: "explosive", message }];
}

/** For the first of the coming days that is explosive, if any is. */
export const explosiveAhead = (model: string, days: { variance: number }[], largestReturn: number): Warning[] =>
  days
    .flatMap(({ variance }, i) =>
      explosiveWarning(model, variance, largestReturn, i ? `${i + 1} periods ahead` : "for the next period"),
    )
    .slice(0, 1);
