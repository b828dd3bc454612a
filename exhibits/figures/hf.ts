import { LIMIT_CELLS } from "../../lib/scoring/names.ts";
import { type Axis, type ChartPanel, categories, chart, type FigureExhibit } from "../chart/layout.ts";
import { bars, dots, guides, labels, lines, whiskers } from "../chart/marks.ts";
import { DOTTED } from "../chart/palette.ts";
import { pointAt } from "../chart/points.ts";
import type { Design, Results } from "../results.ts";

function meshAxis(exponents: number[], every = 1): Axis {
  const meshes = exponents.map((k) => 1 / (1 << k));
  const ticks = exponents.filter((_, i) => i % every === 0).map((k): [number, string] => [1 / (1 << k), `1/${1 << k}`]);
  return {
    title: "Mesh h (time units)",
    type: "log",
    ticks,
    domain: [Math.min(...meshes) / 1.4, Math.max(...meshes) * 1.4],
  };
}

function localPanels(results: Results, { limits: { ou } }: Design): ChartPanel[] {
  const ratios = LIMIT_CELLS.flatMap((cell, c) =>
    // Each cell is moved aside a little, so that the error bars do not hide one another.
    ou.meshExponents.flatMap((k) =>
      pointAt(results, `ou/mesh/${k}/${cell}/variance_ratio`, cell, (1 + 0.15 * (c - 1)) / (1 << k)),
    ),
  );
  const part = (name: string) =>
    LIMIT_CELLS.flatMap((cell, c) => pointAt(results, `ou/${cell}/theory/${name}`, cell, c));
  const [update, total] = [part("update"), part("total")];
  const motion = total.map((point, c) => ({ ...point, series: "target", base: update[c].y }));
  return [
    {
      title: "(d) Local OU: last variance",
      x: meshAxis(ou.meshExponents, 2),
      y: { title: "Filter / limit" },
      layers: [...guides("y", [1]), ...lines(ratios), ...whiskers(ratios), ...dots(ratios, 14)],
    },
    {
      title: "(e) Local OU: sources of q²",
      x: categories("Cell", [...LIMIT_CELLS]),
      y: { title: "Variance per unit of local time", zero: true },
      layers: [
        ...bars(update, 0.85),
        ...bars(motion, 0.85, 0.45),
        ...labels(
          update.map((point) => ({ ...point, y: point.y / 2, text: "update" })),
          { color: "white" },
        ),
        ...labels(
          motion.map((point) => ({ ...point, y: (point.y + point.base) / 2, text: "target" })),
          {},
        ),
      ],
    },
  ];
}

export const highFrequency: FigureExhibit = {
  title: "The three limits as the mesh shrinks",
  stages: ["limits"],
  caption: ({ limits }) =>
    `(a) The error in the increment's scaled second moment (solid, and the same for all three rules) and its scaled
    fourth moment (dotted) both fall with h. (b) Simulated quadratic variation against its limit α²Ξ (dotted). (c)
    Under t(${limits.meanFlow.nu}) residuals the mean state on the finest mesh (dots) follows the ODE (lines). (d) The
    variance of the stopped tracking error over that of its Ornstein–Uhlenbeck limit, with one Monte Carlo standard
    error. (e) The limit's variance, split between the update's noise and the target's motion.`,
  draw(results, design, curve) {
    const mesh = meshAxis(design.limits.diffusion.meshExponents);
    const [second, variation] = [curve("diffusion/second"), curve("diffusion/variation")];
    return chart(
      [
        [
          {
            title: "(a) Diffusion: increment moments",
            x: mesh,
            y: { title: "Moment / h, less its limit", type: "log" },
            layers: [...lines(second.filter(({ y }) => y > 0)), ...lines(curve("diffusion/fourth"), { dash: DOTTED })],
          },
          {
            title: "(b) Diffusion: quadratic variation",
            x: mesh,
            y: { title: "Variation per unit of time", zero: true },
            layers: [...lines(curve("diffusion/limit"), { dash: DOTTED }), ...lines(variation), ...dots(variation)],
          },
        ],
        [
          {
            title: "(c) Mean flow",
            x: { title: "Time" },
            y: { title: "Mean log variance" },
            layers: [...lines(curve("flow/ode"), { width: 1 }), ...dots(curve("flow/simulated"), 8)],
          },
          ...localPanels(results, design),
        ],
      ],
      { height: 160, legend: LIMIT_CELLS },
    );
  },
};
