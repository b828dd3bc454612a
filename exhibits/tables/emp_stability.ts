import { CELLS } from "../../lib/scoring/names.ts";
import { densityAndRule, fixed, type TableExhibit } from "../table.ts";
import { failedFits, firstFew, marketsOf } from "../wording.ts";

export const stability: TableExhibit = {
  title: "Do the filters forget their start?",
  stages: ["fit", "evaluate"],
  caption: (design) =>
    `A is the derivative of one day's state in the day before's. A filter forgets its start if the training mean of
    log|A| is negative, even where |A| passes 1 on some days. The extremes are over ${marketsOf(design)}. The last two
    columns are the paper's counts of states that were clipped; these filters have no clipping.`,
  remarks: (design, results) => firstFew(failedFits(design, results, CELLS)),
  panels: (design) => [
    {
      columns: [
        "Density",
        "Rule",
        "Least mean log|A|",
        "Greatest mean log|A|",
        "Largest |A|",
        "Train clips",
        "Test clips",
      ],
      words: [0, 1],
      rows: CELLS.map((cell) => [
        ...densityAndRule(cell, design),
        ...["lyapunov_min", "lyapunov_max", "lipschitz_max"].map((name) => fixed(`stability/${cell}/${name}`, 4)),
        "none",
        "none",
      ]),
    },
  ],
};
