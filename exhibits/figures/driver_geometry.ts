import { cellLabel, GAUSSIAN_CELLS } from "../../lib/scoring/names.ts";
import { chart, type FigureExhibit } from "../chart/layout.ts";
import { guides, lines, only } from "../chart/marks.ts";

export const driverGeometry: FigureExhibit = {
  title: "How each rule answers a residual",
  stages: ["geometry"],
  caption: () =>
    `The driver ψ/J of each rule at the Gaussian density, with its sign in (a) and on a log scale in (b). The log
    score's grows as z². The others level off above zero. The legend gives each update's variance, K/J².`,
  draw: ({ number }, _, curve) =>
    chart(
      [
        [
          {
            title: "(a) Signed response",
            x: { title: "Residual z (standard deviations)" },
            y: { title: "Driver ψ/J (log variance)" },
            layers: [...guides("y", [0]), ...lines(only(curve("driver"), GAUSSIAN_CELLS))],
          },
          {
            title: "(b) Size of the response",
            x: { title: "|z| (standard deviations)" },
            y: { title: "|ψ/J| (log variance)", type: "log", domain: [0.01, 100] },
            layers: lines(
              only(curve("driver/size"), GAUSSIAN_CELLS).map((point) => ({ ...point, y: Math.max(point.y, 1e-3) })),
            ),
          },
        ],
      ],
      {
        legend: GAUSSIAN_CELLS.map((series) => ({
          series,
          label: `${cellLabel(series)}, K/J² = ${number(`catalogue/${series}/update_variance`)?.toFixed(2)}`,
        })),
      },
    ),
};
