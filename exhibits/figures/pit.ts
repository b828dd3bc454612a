import { range } from "../../lib/numerics/range.ts";
import { cellLabel, DENSITY_CODES, RULE_CODES } from "../../lib/scoring/names.ts";
import { chart, type FigureExhibit } from "../chart/layout.ts";
import { bars, guides } from "../chart/marks.ts";
import { pointAt } from "../chart/points.ts";
import { marketsOf } from "../wording.ts";

export const pit: FigureExhibit = {
  title: "Probability integral transforms",
  stages: ["bootstrap"],
  caption: (design) =>
    `Each cell's out-of-sample PIT, with equal weight on ${marketsOf(design)}. A forecast distribution that is right
    gives a flat histogram, at the dotted line.`,
  draw(results, { bootstrap: { pitBins } }) {
    const rows = DENSITY_CODES.map((density) =>
      RULE_CODES.map((rule) => `${density}-${rule}` as const).map((cell) => ({
        cell,
        heights: range(pitBins).flatMap((bin) =>
          pointAt(results, `pit/${cell}/histogram/${bin + 1}`, cell, (bin + 0.5) / pitBins),
        ),
      })),
    );
    const top = 1.05 * Math.max(1, ...rows.flat().flatMap(({ heights }) => heights.map(({ y }) => y)));
    return chart(
      rows.map((row) =>
        row.map(({ cell, heights }, column) => ({
          title: cellLabel(cell),
          x: {
            title: "PIT (probability)",
            domain: [0, 1],
            ticks: [0, 0.5, 1].map((at): [number, string] => [at, String(at)]),
          },
          y: { title: column === 0 ? "Density" : null, domain: [0, top] },
          layers: [...bars(heights, 0.88 / pitBins), ...guides("y", [1])],
          absent: "a fit is rejected",
        })),
      ),
      { height: 110, axisRoom: 42 },
    );
  },
};
