import { cellLabel, SIMULATED_CELLS } from "../../lib/scoring/names.ts";
import { fixed, type TableExhibit } from "../table.ts";

export const impulse: TableExhibit = {
  title: "Response to one outlier",
  stages: ["geometry"],
  caption: ({ geometry: { impulse } }) =>
    `A residual of B = ${impulse.outlier} replaces one of 0 in a recursion with α = ${impulse.alpha} and φ =
    ${impulse.phi}. The driver is ψ/J. The first move is α times the change in the driver, and no outlier can move the
    whole path by more than 2α·max|ψ/J|/(1 − |φ|). The last row changes the density, and is there for comparison.`,
  panels: (_, { note }) => [
    {
      columns: ["Rule", "Driver at B", "First move", "Cumulative bound", "Tail"],
      words: [0, 4],
      rows: SIMULATED_CELLS.map((cell) => [
        cellLabel(cell),
        ...["response", "initial", "bound"].map((name) => fixed(`impulse/${cell}/${name}`, 3)),
        note(`catalogue/${cell}/tail`) ?? "",
      ]),
    },
  ],
};
