import { cellLabel, SIMULATED_CELLS } from "../../lib/scoring/names.ts";
import { bracketed, fixed, signed, type TableExhibit, withErrorColumn } from "../table.ts";
import { counted, INFERRED, percent } from "../wording.ts";

const COLUMNS = {
  clean_rmse: "Clean RMSE",
  clean_bias: "Clean bias",
  bias: "Bias",
  rmse: "RMSE",
  max_dev: "Largest error",
  flagged_update: "Flagged update",
};

export const filteringMonteCarlo: TableExhibit = {
  title: "Tracking a latent log variance, with and without outliers",
  stages: ["contamination"],
  caption: ({ contamination: { replications, days, probability, multiplier } }) =>
    `Each of ${counted(replications)} paths of ${counted(days)} days is filtered twice: clean, and with
    ${percent(probability)}% of its innovations multiplied by ${multiplier}. The last four columns are for the second.
    The flagged update is the mean size of the step on a contaminated day. Monte Carlo standard errors are in brackets.
    ${INFERRED}`,
  panels: () => [
    {
      columns: ["Rule", ...Object.values(COLUMNS).map(withErrorColumn)],
      words: [0],
      rows: SIMULATED_CELLS.map((cell) => [
        cellLabel(cell),
        ...Object.keys(COLUMNS).map((name) => {
          const key = `contamination/${cell}/${name}`;
          return bracketed((name.endsWith("bias") ? signed : fixed)(key, 3), fixed(`${key}/mcse`, 4));
        }),
      ]),
    },
  ],
};
