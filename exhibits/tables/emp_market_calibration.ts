import { CELLS } from "../../lib/scoring/names.ts";
import type { Results } from "../results.ts";
import { type Column, type Entry, fixed, type TableExhibit, whole } from "../table.ts";
import { counted, failedFits, firstFew, percent } from "../wording.ts";

const intervalColumn = (label: string): Column => ({ label, parts: [`${label} low`, `${label} high`] });

function coverage(key: string, { number }: Results): Entry[] {
  const flag = number(`${key}/insufficient_support`)
    ? "no support"
    : number(`${key}/low_count`)
      ? "low count"
      : undefined;
  const intervals = ["sb", "cp"].map((kind) => [fixed(`${key}/${kind}_low`, 2), "–", fixed(`${key}/${kind}_high`, 2)]);
  return [whole(`${key}/hits`), ...intervals, flag ?? fixed(`${key}/p_holm`, 3)];
}

export const marketCalibration: TableExhibit = {
  title: "Coverage and PIT tests, market by market",
  stages: ["evaluate", "bootstrap"],
  caption: ({ bootstrap }) =>
    `For each value-at-risk level: the hits, two ${percent(bootstrap.confidence)}% intervals for their rate in per
    cent, and the Holm p-value. SB is the stationary bootstrap, with ${counted(bootstrap.coverageDraws)} draws. CP is
    Clopper–Pearson, which assumes independent hits. A series with under ${bootstrap.minEvents} hits, or with no
    variation to resample, is flagged and not adjusted. The last column is the Holm p-value of the PIT's
    independence.`,
  remarks: (design, results) => firstFew(failedFits(design, results, CELLS)),
  panels({ markets, evaluation }, results) {
    const levels = evaluation.varLevels.map(percent);
    const ofLevel = (l: string): Column[] => [
      `${l}% hits`,
      intervalColumn(`${l}% SB`),
      intervalColumn(`${l}% CP`),
      `${l}% p`,
    ];
    return [
      {
        columns: ["Cell", "Market", "Days", ...levels.flatMap(ofLevel), "PIT p"],
        words: [0, 1],
        rows: CELLS.flatMap((cell) =>
          markets.map((market) => [
            cell,
            market,
            whole(`panel/${market}/test`),
            ...levels.flatMap((level) => coverage(`var/${market}/${cell}/${level}`, results)),
            fixed(`pit/${market}/${cell}/p_holm`, 3),
          ]),
        ),
      },
    ];
  },
};
