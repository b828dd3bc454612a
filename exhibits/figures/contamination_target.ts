import { GAUSSIAN_CELLS } from "../../lib/scoring/names.ts";
import { chart, type FigureExhibit } from "../chart/layout.ts";
import { dots, lines, only } from "../chart/marks.ts";
import { percent } from "../wording.ts";

export const contaminationTarget: FigureExhibit = {
  title: "The variance that each rule aims at",
  stages: ["geometry"],
  caption: ({ geometry }) =>
    `The pseudo-true variance when ${percent(geometry.epsilon)}% of the data have τ times the variance of the rest. The
    lines are numerical roots, and the dots the log score's closed form, 1 + ε(τ − 1). Panel (b) enlarges the three
    bounded rules.`,
  draw(_, __, curve) {
    const axes = { x: { title: "τ (variance of outliers / clean variance)" }, y: { title: "Target / clean variance" } };
    return chart(
      [
        [
          {
            title: "(a) All four rules",
            ...axes,
            layers: [...lines(curve("target")), ...dots(curve("target/closed"), 14)],
          },
          { title: "(b) The bounded rules", ...axes, layers: lines(only(curve("target"), GAUSSIAN_CELLS.slice(1))) },
        ],
      ],
      { legend: GAUSSIAN_CELLS },
    );
  },
};
