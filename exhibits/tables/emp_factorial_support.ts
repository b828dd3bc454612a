import { CELLS, cellLabel, EVALUATORS, RULE_LABELS, type RuleCode } from "../../lib/scoring/names.ts";
import { bracketed, densityAndRule, fixed, signed, type TableExhibit, withErrorColumn } from "../table.ts";
import { counted, panelRemarks } from "../wording.ts";

const RULES = Object.keys(EVALUATORS) as RuleCode[];

export const factorialSupport: TableExhibit = {
  title: "Paired comparisons, and every filter under every score",
  stages: ["evaluate", "bootstrap"],
  caption: ({ bootstrap }) =>
    `Panel A tests the gap in mean QLIKE between two cells, where a negative gap favours the first. Panel B scores each
    cell's forecasts under all four rules; lower is better, and columns are on scales of their own. Standard errors and
    p-values come from ${counted(bootstrap.draws)} stationary-bootstrap draws with a mean block of
    ${bootstrap.meanBlock} days.`,
  remarks: panelRemarks,
  panels: (design) => [
    {
      title: "A. Paired QLIKE",
      columns: ["Comparison", "Gap", "s.e.", "p", "Holm p"],
      words: [0],
      rows: design.bootstrap.pairs.map((pair) => {
        const key = `paired/${pair.join("_vs_")}`;
        return [
          pair.map(cellLabel).join(" vs "),
          signed(`${key}/mean`, 3),
          ...["se", "p", "p_holm"].map((name) => fixed(`${key}/${name}`, 3)),
        ];
      }),
    },
    {
      title: "B. Cross-evaluation",
      columns: ["Density", "Trained by", ...RULES.map((rule) => withErrorColumn(`${RULE_LABELS[rule]} score`))],
      words: [0, 1],
      rows: CELLS.map((cell) => [
        ...densityAndRule(cell, design),
        ...RULES.map((rule) => `cross/${cell}/${EVALUATORS[rule]}`).map((key) =>
          bracketed(fixed(`${key}/mean`, 4), fixed(`${key}/se`, 4)),
        ),
      ]),
    },
  ],
};
