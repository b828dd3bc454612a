import { type ChartPanel, chart, type FigureExhibit } from "../chart/layout.ts";
import { guides, lines, only } from "../chart/marks.ts";
import { INFERRED } from "../wording.ts";

export const contaminatedFiltering: FigureExhibit = {
  title: "One contaminated path",
  stages: ["contamination"],
  caption: ({ contamination }) =>
    `The first ${contamination.shownDays} days of the first replication. On the dotted days the innovation is
    multiplied by ${contamination.multiplier}. Panel (b) leaves out the log filter, to show the other on its own scale.
    ${INFERRED}`,
  draw(_, __, curve) {
    const panel = (title: string, cells: string[]): ChartPanel => ({
      title,
      x: { title: "Day", zero: true },
      y: { title: "Log variance" },
      layers: [
        ...guides(
          "x",
          curve("contamination/flags").map(({ x }) => x),
        ),
        ...lines(curve("contamination/latent"), { width: 1.2 }),
        ...lines(only(curve("contamination/filters"), cells), { width: 1.2 }),
      ],
    });
    return chart(
      [
        [panel("(a) Log and density-power filters", ["G-L", "G-DP"])],
        [panel("(b) The density-power filter alone", ["G-DP"])],
      ],
      {
        height: 140,
        legend: ["Latent path", "G-L", "G-DP"],
      },
    );
  },
};
