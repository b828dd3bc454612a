import { cellLabel, LIMIT_CELLS } from "../../lib/scoring/names.ts";
import { fixed, type TableExhibit } from "../table.ts";
import { counted } from "../wording.ts";

export const diffusionDiagnostics: TableExhibit = {
  title: "Constants of the diffusion limit",
  stages: ["limits"],
  caption: ({ limits }) =>
    `J and K belong to the raw derivative of the score. Ξ is the variance of the driver, C its covariance with the
    residual, and Δ = Ξ − C². These five come from quadrature. The driver's mean is 0 in theory; the last two columns
    estimate it from ${counted(limits.diffusion.replications)} normal draws that the rules share.`,
  panels: () => [
    {
      columns: ["Cell", "J", "K", "Ξ", "C", "Δ", "Mean driver", "s.e."],
      words: [0],
      rows: LIMIT_CELLS.map((cell) => [
        cellLabel(cell),
        ...["J", "K", "Xi", "C", "Delta", "driver_mean", "driver_mean_se"].map((name) =>
          fixed(`diffusion/${cell}/${name}`, 6),
        ),
      ]),
    },
  ],
};
