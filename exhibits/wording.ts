import { MODELS } from "../lib/scoring/names.ts";
import { grouped } from "../lib/text/numbers.ts";
import type { Design, Exhibit, Results } from "./results.ts";

/** On one line, however its source is wrapped. */
export const captionOf = <D>(exhibit: Exhibit<D>, design: D): string => exhibit.caption(design).replace(/\n */g, " ");

export const counted = (count: number): string => grouped(count);

export { percent, plural } from "../lib/text/numbers.ts";

export const marketsOf = ({ markets }: Design): string =>
  markets.length === 1 ? `the one market, ${markets[0]}` : `the ${markets.length} markets`;

/** The panel's fits that gave no forecasts, with the reason for each. */
export const failedFits = ({ markets }: Design, { note }: Results, models: readonly string[] = MODELS): string[] =>
  markets.flatMap((market) =>
    models.flatMap((model) => {
      const reason = note(`fit/${market}/${model}/reason`);
      return reason ? [`${market} ${model} is rejected (${reason.split("; ")[0]}).`] : [];
    }),
  );

/** The first few sentences of a list, and a count of the rest. */
export const firstFew = (sentences: string[], most = 4): string[] =>
  sentences.length > most
    ? [...sentences.slice(0, most), `There are ${sentences.length - most} more in notes.csv.`]
    : sentences;

export function panelRemarks(design: Design, results: Results): string[] {
  const failed = failedFits(design, results);
  return failed.length > 0 ? ["A model with a rejected fit has no panel mean.", ...firstFew(failed)] : [];
}

export const INFERRED = "The paper omits part of this design, which was inferred from its printed numbers.";
