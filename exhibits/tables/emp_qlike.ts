import { CELLS } from "../../lib/scoring/names.ts";
import { densityAndRule, type Entry, fixed, outOf, outOfColumn, type TableExhibit, whole, yesNo } from "../table.ts";
import { marketsOf, panelRemarks, percent } from "../wording.ts";

const losses = (model: string): Entry[] =>
  ["squared", "se", "parkinson", "garman_klass"].map((name) => fixed(`qlike/${model}/${name}`, 3));

export const qlike: TableExhibit = {
  title: "Variance forecasts, out of sample",
  stages: ["evaluate", "bootstrap", "mcs"],
  caption: (design) =>
    `Mean QLIKE over ${marketsOf(design)}, against the squared return and two range proxies; lower is better. The
    standard error and the rank are for the squared return. Panel A gives membership of the
    ${percent(design.mcs.level)}% Model Confidence Set under the ${design.mcs.statistic} statistic, and in how many
    markets' own sets each cell lies. Panel B, which the paper lacks, gives the panel's set under both statistics.`,
  remarks: panelRemarks,
  panels: (design) => [
    {
      title: "A. Losses",
      columns: [
        "Density",
        "Rule",
        "QLIKE",
        "s.e.",
        "Parkinson",
        "Garman–Klass",
        "In MCS",
        outOfColumn("Markets"),
        "Rank",
      ],
      words: [0, 1],
      rows: [
        ...CELLS.map((cell) => [
          ...densityAndRule(cell, design),
          ...losses(cell),
          yesNo(`mcs/${cell}/member`),
          outOf(`mcs/${cell}/markets`, "panel/markets"),
          whole(`qlike/${cell}/rank`),
        ]),
        ["Gaussian", "GARCH(1,1)", ...losses("GARCH-N"), "", "", ""],
        ["Gaussian", "EWMA", ...losses("EWMA"), "", "", ""],
      ],
    },
    {
      title: "B. The set under each statistic",
      columns: ["Density", "Rule", "Range p", "In range set", "T max p", "In T max set"],
      words: [0, 1],
      rows: CELLS.map((cell) => [
        ...densityAndRule(cell, design),
        ...["range", "max"].flatMap((statistic) => [
          fixed(`mcs/${statistic}/${cell}/p`, 3),
          yesNo(`mcs/${statistic}/${cell}/member`),
        ]),
      ]),
    },
  ],
};
