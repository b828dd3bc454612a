import { categories, chart, type FigureExhibit } from "../chart/layout.ts";
import { bands, crosses, dots, lines, whiskers } from "../chart/marks.ts";
import { pointAt } from "../chart/points.ts";
import { INFERRED } from "../wording.ts";

export const heavyTails: FigureExhibit = {
  title: "Tracking as the tails grow heavier",
  stages: ["stress"],
  caption: () =>
    `The correlation of each refitted filter with the latent log variance, over the test days of one path. Bands are
    two bootstrap standard errors each way. A cross at zero is a fit that is not admissible, and no estimate.
    ${INFERRED}`,
  draw(results, { stress }) {
    const tails = stress.heavyTails.nu.toSorted((a, b) => a - b);
    const fits = stress.cells.flatMap((series, c) =>
      tails.map((nu, x) => ({
        series,
        x,
        aside: 0.08 * c,
        key: `heavytail/${nu === Infinity ? "inf" : nu}/${series}`,
      })),
    );
    const isAdmissible = ({ key }: { key: string }): boolean => results.number(`${key}/admissible`) === 1;
    // A line stops at an inadmissible fit, and does not pass over it.
    let stretch = 0;
    const points = fits.flatMap(({ key, series, x }) => {
      if (isAdmissible({ key }))
        return pointAt(results, `${key}/correlation`, series, x).map((point) => ({ ...point, stretch }));
      stretch++;
      return [];
    });
    const names = tails.map((nu) => (nu === Infinity ? "∞ (Gaussian)" : nu === 1 ? "1 (Cauchy)" : String(nu)));
    const wide = points.map((point) => ({ ...point, error: 2 * point.error }));
    const layers = [
      ...bands(wide),
      ...whiskers(
        wide.filter((point) =>
          wide.every((other) => other === point || other.series !== point.series || other.stretch !== point.stretch),
        ),
      ),
      ...lines(points),
      ...dots(points),
      ...crosses(fits.filter((fit) => !isAdmissible(fit)).map(({ series, x, aside }) => ({ series, x: x + aside }))),
    ];
    const y = {
      title: "Correlation with the latent path",
      domain: [Math.min(0, ...points.map(({ y, error }) => y - 2 * error)) - 0.05, 1],
    };
    return chart(
      [
        [
          {
            title: "Crosses mark inadmissible fits",
            x: categories("Tail index ν of the innovations (degrees of freedom)", names),
            y,
            layers,
          },
        ],
      ],
      {
        height: 230,
        legend: stress.cells,
      },
    );
  },
};
