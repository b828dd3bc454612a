import { categories, chart, type FigureExhibit } from "../chart/layout.ts";
import { bars, crosses, whiskers } from "../chart/marks.ts";
import { pointAt } from "../chart/points.ts";
import { INFERRED } from "../wording.ts";

export const jumps: FigureExhibit = {
  title: "What jumps add to the tracking error",
  stages: ["stress"],
  caption: ({ stress }) =>
    `RMSE against the latent log variance with downward jumps in the returns, less the same without them, on one path.
    Error bars are one bootstrap standard error. A cross is a fit that failed a gate, or whose path left
    ±${stress.pathBound}. ${INFERRED}`,
  draw(results, { stress: { cells } }) {
    const arms = Object.entries({
      frozen: "(a) Fitted on clean data, then frozen",
      refit: "(b) Refitted with the jumps",
    }).map(([arm, title]) => {
      const fits = cells.map((series, x) => ({ series, x, key: `jumps/${arm}/${series}` }));
      const admissible = fits.filter(({ key }) => results.number(`${key}/admissible`));
      const points = admissible.flatMap(({ key, series, x }) => pointAt(results, `${key}/deterioration`, series, x));
      return { title, points, failed: fits.filter((fit) => !admissible.includes(fit)) };
    });
    const ends = arms.flatMap(({ points }) => points.flatMap(({ y, error }) => [y - error, y + error]));
    const [low, high] = [Math.min(0, ...ends), Math.max(0.01, ...ends)];
    const panels = arms.map(({ title, points, failed }) => ({
      title,
      x: categories("Cell (a cross marks an inadmissible fit)", cells),
      y: { title: "Added RMSE (log variance)", domain: [low - 0.06 * (high - low), 1.05 * high] },
      layers: [...bars(points, 0.6), ...whiskers(points, "black"), ...crosses(failed)],
    }));
    return chart([panels], { height: 180, legend: cells, symbol: "square" });
  },
};
