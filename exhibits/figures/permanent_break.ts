import { type ChartPanel, categories, chart, type FigureExhibit } from "../chart/layout.ts";
import { bars, labels, whiskers } from "../chart/marks.ts";
import { pointAt } from "../chart/points.ts";
import { counted, percent } from "../wording.ts";

const CELLS = ["G-L", "G-DP"];
const TIMINGS = { updated: "After the update", forecast: "On the forecast" };

export const permanentBreak: FigureExhibit = {
  title: "Learning a lasting change",
  stages: ["stress"],
  caption: ({ stress: { break: step } }) =>
    `The variance moves from 1 to ${step.variance} for good, in ${counted(step.replications)} paired paths. (a) Days
    until the filter's ${step.window}-day mean reaches ${percent(step.share)}% of the new log variance. (b) Loss beyond
    that of a filter that knew. The paper's numbers score the state after each day's update; the one-step forecast is
    beside it. Error bars of one Monte Carlo standard error are barely visible.`,
  draw(results) {
    const panel = (title: string, name: string, unit: string): ChartPanel => {
      const points = Object.keys(TIMINGS).flatMap((timing, t) =>
        CELLS.flatMap((cell, c) => pointAt(results, `break/${timing}/${cell}/${name}`, cell, t + 0.38 * (c - 0.5))),
      );
      return {
        title,
        x: categories("State that is scored", Object.values(TIMINGS)),
        y: { title: unit, domain: [0, 1.12 * Math.max(...points.map(({ y }) => y))] },
        layers: [
          ...bars(points, 0.35),
          ...whiskers(points, "black"),
          ...labels(
            points.map((p) => ({ ...p, text: p.y.toFixed(1) })),
            { dy: -8 },
          ),
        ],
      };
    };
    return chart(
      [[panel("(a) Delay", "delay", "Days"), panel("(b) Excess loss", "excess_loss", "Twice the log score, summed")]],
      {
        height: 180,
        legend: CELLS,
        symbol: "square",
      },
    );
  },
};
