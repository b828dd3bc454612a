import { CELLS } from "../../lib/scoring/names.ts";
import { densityAndRule, fixed, outOf, outOfColumn, type TableExhibit } from "../table.ts";
import { marketsOf, panelRemarks, percent } from "../wording.ts";

export const valueAtRisk: TableExhibit = {
  title: "Value at risk and calibration, out of sample",
  stages: ["evaluate", "bootstrap"],
  caption: (design) =>
    `Hit rates are in per cent, averaged over ${marketsOf(design)}. "Kept" counts the markets where a test does not
    reject at ${percent(design.evaluation.significance)}% after Holm's adjustment, out of those with enough hits to
    test. Coverage is tested by the stationary bootstrap, and the PIT's independence by permutation at lags 1 to
    ${design.bootstrap.pitLags}. D max is the largest gap between the PIT's distribution and the uniform.`,
  remarks: panelRemarks,
  panels(design) {
    const levels = design.evaluation.varLevels.map(percent);
    return [
      {
        columns: [
          "Density",
          "Rule",
          ...levels.flatMap((l) => [`${l}% hit rate`, outOfColumn(`${l}% kept`)]),
          outOfColumn("PIT kept"),
          "D max",
        ],
        words: [0, 1],
        rows: CELLS.map((cell) => [
          ...densityAndRule(cell, design),
          ...levels
            .map((level) => `coverage/${cell}/${level}`)
            .flatMap((key) => [fixed(`${key}/mean`, 2), outOf(`${key}/kept`, `${key}/tested`)]),
          outOf(`pit/${cell}/kept`, `pit/${cell}/tested`),
          fixed(`pit/${cell}/dmax`, 3),
        ]),
      },
    ];
  },
};
