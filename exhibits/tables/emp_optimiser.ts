import { CELLS } from "../../lib/scoring/names.ts";
import { densityAndRule, fixed, outOf, outOfColumn, scientific, type TableExhibit } from "../table.ts";
import { failedFits, firstFew, marketsOf } from "../wording.ts";

export const optimiser: TableExhibit = {
  title: "How well the optimum is found",
  stages: ["fit", "evaluate"],
  caption: (design) =>
    `Over ${marketsOf(design)}: the starts that converged, the markets where all did, the least and greatest gap
    between the two best starts' criteria, and the worst gradient, Hessian eigenvalue and condition number. The
    optimiser here is a trust-region Newton method and the paper's is L-BFGS-B, so the gaps and gradients are not
    expected to agree.`,
  remarks: (design, results) => firstFew(failedFits(design, results, CELLS)),
  panels: (design) => [
    {
      columns: [
        "Density",
        "Rule",
        outOfColumn("Starts"),
        outOfColumn("Markets"),
        "Least gap",
        "Most gap",
        "Gradient",
        "Eigenvalue",
        "Condition",
      ],
      words: [0, 1],
      rows: CELLS.map((cell) => {
        const key = `optimiser/${cell}`;
        return [
          ...densityAndRule(cell, design),
          outOf(`${key}/accepted_starts`, `${key}/starts`),
          outOf(`${key}/all_start_markets`, "panel/markets"),
          ...["gap_min", "gap_max", "max_gradient", "min_eigenvalue"].map((name) => scientific(`${key}/${name}`)),
          fixed(`${key}/max_condition`, 2),
        ];
      }),
    },
  ],
};
