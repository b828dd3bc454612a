import { CELLS, DENSITY_CODES, RULE_CODES, RULE_LABELS } from "../../lib/scoring/names.ts";
import { categories, chart, type FigureExhibit } from "../chart/layout.ts";
import { bars, crosses, dots, guides, labels } from "../chart/marks.ts";
import { pointAt } from "../chart/points.ts";
import { marketsOf, percent } from "../wording.ts";

export const factorial: FigureExhibit = {
  title: "Density and rule: tail coverage against variance loss",
  stages: ["evaluate"],
  caption: (design) =>
    `Out-of-sample means over ${marketsOf(design)}. (a) How often the return falls below its
    ${percent(design.evaluation.varLevels[0])}% value at risk; the dotted line is the target. (b) The distance from
    that target against QLIKE, where the lower left is better. A cross is a cell with a rejected fit.`,
  draw(results, { evaluation }) {
    const level = percent(evaluation.varLevels[0]);
    const places = DENSITY_CODES.flatMap((density, d) =>
      RULE_CODES.map((rule, r) => ({ series: `${density}-${rule}`, x: r + 0.38 * (d - 0.5) })),
    );
    const rates = places.flatMap(({ series, x }) => pointAt(results, `coverage/${series}/${level}/mean`, series, x));
    const plane = rates.map(({ series, y }) => ({
      series,
      text: series,
      x: results.number(`qlike/${series}/squared`) ?? 0,
      y: Math.abs(y - Number(level)),
    }));
    const [left, right] = [Math.min, Math.max].map((pick) => pick(...plane.map(({ x }) => x)));
    const margin = 0.12 * (right - left) || 0.01;
    // Neighbours along the axis take turns above and below, so that their names do not collide.
    const inTurn = (turn: number) => plane.toSorted((a, b) => a.x - b.x).filter((_, i) => i % 2 === turn);
    return chart(
      [
        [
          {
            title: `(a) Hits of the ${level}% value at risk`,
            x: categories("Rule (Gaussian left, Student right)", Object.values(RULE_LABELS)),
            y: { title: "Hit rate (% of days)", zero: true },
            layers: [
              ...bars(rates, 0.35),
              ...guides("y", [Number(level)]),
              ...crosses(places.filter(({ series }) => !rates.some((rate) => rate.series === series))),
            ],
          },
          {
            title: "(b) Coverage against QLIKE",
            x: {
              title: "QLIKE against the squared return",
              domain: plane.length ? [left - margin, right + margin] : undefined,
            },
            y: { title: "Distance from target (% points)", zero: true },
            layers: [...dots(plane, 60), ...labels(inTurn(0), { dy: -10 }), ...labels(inTurn(1), { dy: 11 })],
          },
        ],
      ],
      { legend: CELLS, symbol: "square" },
    );
  },
};
