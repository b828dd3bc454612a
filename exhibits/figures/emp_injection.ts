import { chart, type FigureExhibit } from "../chart/layout.ts";
import { dots, lines } from "../chart/marks.ts";
import { pointAt } from "../chart/points.ts";

/** Below this a shock has died out. */
const FLOOR = 1e-4;

export const injection: FigureExhibit = {
  title: "One return, made larger",
  stages: ["events"],
  caption: ({ events: { injection } }) =>
    `B recent standard deviations are added to the return of ${injection.date}, with the filters frozen. (a) How far
    the log variance then stands from its unshocked path. (b) The greatest such distance for each B. A filter whose fit
    is rejected is not drawn.`,
  draw(results, { events: { injection } }, curve) {
    const { cells, sizes, shownSize } = injection;
    const peaks = cells
      .flatMap((cell) => sizes.flatMap((size) => pointAt(results, `injection/${cell}/${size}/peak`, cell, size)))
      .filter(({ y }) => y > 0);
    const absent = results.note("injection/missing");
    return chart(
      [
        [
          {
            title: `(a) The path after B = ${shownSize}`,
            x: { title: "Trading days after the shock", zero: true },
            y: {
              title: "|Change in log variance|",
              type: "log",
              domain: [FLOOR, Math.max(100, ...curve("injection").map(({ y }) => y))],
            },
            layers: lines(curve("injection").filter(({ y }) => y > FLOOR / 2)),
            absent,
          },
          {
            title: "(b) The peak for each size",
            x: { title: "B (standard deviations)", type: "log", ticks: sizes.map((size) => [size, String(size)]) },
            y: { title: "Peak |change in log variance|", type: "log" },
            layers: [...lines(peaks), ...dots(peaks)],
            absent,
          },
        ],
      ],
      { legend: cells },
    );
  },
};
