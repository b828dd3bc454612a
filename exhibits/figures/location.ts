import { chart, type FigureExhibit } from "../chart/layout.ts";
import { dots, guides, lines } from "../chart/marks.ts";
import { INFERRED } from "../wording.ts";

/** Cobb (1978) dates the fall in the Nile's flow to this year. */
const SHIFT_YEAR = 1899;

export const location: FigureExhibit = {
  title: "Filtering the level of the Nile",
  stages: ["events"],
  caption: ({ events: { nile } }) =>
    `Location filters of the yearly flow at Aswan (grey dots), fitted on the years before ${nile.injectionYear}. (a)
    All three follow the fall of ${SHIFT_YEAR}. (b) How far each moves when ${nile.injectionSize} of the log filter's σ
    are added to the flow of ${nile.injectionYear}. ${INFERRED}`,
  draw(_, { events: { nile } }, curve) {
    const moved = curve("nile/displacement").filter(({ x }) => x >= nile.injectionYear - 5);
    const x = { title: "Year", format: "d" };
    return chart(
      [
        [
          {
            title: "(a) The flow and its forecasts",
            x,
            y: { title: "Flow (10⁸ m³ a year)" },
            layers: [
              ...guides("x", [SHIFT_YEAR]),
              ...dots(curve("nile/flow"), 8),
              ...lines(curve("nile/level"), { width: 1.3 }),
            ],
          },
          {
            title: `(b) After an outlier in ${nile.injectionYear}`,
            x,
            y: { title: "Displacement (σ of the log filter)" },
            layers: [...guides("x", [nile.injectionYear]), ...lines(moved), ...dots(moved, 10)],
          },
        ],
      ],
      { legend: ["G-L", "G-C", "G-DP"] },
    );
  },
};
