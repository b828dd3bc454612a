import { CELLS } from "../../lib/scoring/names.ts";
import { fixed, type TableExhibit, whole } from "../table.ts";
import { panelRemarks, percent } from "../wording.ts";

export const mcsSensitivity: TableExhibit = {
  title: "The Model Confidence Set under other bootstrap designs",
  stages: ["mcs"],
  caption: ({ mcs }) =>
    `The panel's ${percent(mcs.level)}% set under the ${mcs.statistic} statistic, for each number of draws and mean
    block length. The terminal p-value belongs to the first test that does not reject. The last column counts the cells
    that the other statistic keeps. In the cells' names G is Gaussian and T Student; L is log, DP density power, C CRPS
    and M MMD.`,
  remarks: panelRemarks,
  panels: ({ mcs }, { number }) => [
    {
      columns: ["Draws", "Mean block", "Kept", "Cells", "Terminal p", "Monte Carlo s.e.", "Other statistic"],
      words: [3],
      rows: mcs.designBlocks.flatMap((block) =>
        mcs.designDraws.map((draws) => {
          const key = `mcs/design/${draws}/${block}`;
          return [
            String(draws),
            String(block),
            whole(`${key}/retained`),
            CELLS.filter((cell) => number(`${key}/${cell}/member`))
              .sort()
              .join(", "),
            fixed(`${key}/p`, 3),
            fixed(`${key}/p/mcse`, 3),
            whole(`${key}/${mcs.statistic === "range" ? "max" : "range"}/retained`),
          ];
        }),
      ),
    },
  ],
};
