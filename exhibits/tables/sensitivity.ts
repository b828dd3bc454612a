import { type CellName, cellLabel } from "../../lib/scoring/names.ts";
import { type Entry, fixed, type TableExhibit } from "../table.ts";
import { percent } from "../wording.ts";

const row = (cell: CellName, symbol?: string, value?: number): Entry[] => [
  cellLabel(cell),
  symbol ? `${symbol} = ${value}` : "",
  ...["efficiency", "response", "target"].map((name) =>
    fixed(`sensitivity/${cell}/${symbol ? `${value}/` : ""}${name}`, 2),
  ),
];

export const sensitivity: TableExhibit = {
  title: "What the tuning constants trade",
  stages: ["geometry"],
  caption: ({ geometry }) =>
    `K/J² is the noise in an update under Gaussian data, where less is more efficient. The response is the size of ψ/J
    at a residual of ${geometry.grossOutlier}. The target is the variance that the rule aims at when
    ${percent(geometry.epsilon)}% of the data have variance ${geometry.tau} and the rest have 1.`,
  panels: ({ geometry }) => [
    {
      columns: ["Rule", "Constant", "K/J²", "Response", "Target"],
      words: [0, 1],
      rows: [
        row("G-L"),
        ...geometry.nu.map((nu) => row("T-L", "ν", nu)),
        ...geometry.beta.map((beta) => row("G-DP", "β", beta)),
        ...geometry.bandwidths.map((length) => row("G-M", "ℓ", length)),
        row("G-C"),
      ],
    },
  ],
};
