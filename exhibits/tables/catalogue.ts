import { cellLabel, GAUSSIAN_CELLS } from "../../lib/scoring/names.ts";
import { fixed, type TableExhibit } from "../table.ts";

const DESCRIPTIONS: Record<string, [driver: string, kin: string]> = {
  "G-L": ["z² − 1", "score-driven log volatility"],
  "G-DP": ["(1+β)c·exp(−βz²/2)(z² − 1) + κ", "β-divergence filter"],
  "G-C": ["1/√π − √(2/π)·exp(−z²/2)", "CRPS filter"],
  "G-M": ["2a(z)(z²/D² − 1/D) + b", "kernel filter"],
};

export const catalogue: TableExhibit = {
  title: "The four rules at the Gaussian density",
  stages: ["geometry"],
  caption: ({ model, geometry }) =>
    `J is the curvature of the expected score at unit variance, and K the variance of its raw derivative. The ratio
    √K/J does not depend on how a score is scaled, so it alone compares across rules. Here β = ${model.beta} and ℓ =
    ${geometry.bandwidth}; c, κ, a, D and b are the constants of the paper's formula appendix.`,
  panels: (_, { note }) => [
    {
      columns: ["Rule", "Driver g(z)", "J", "K", "√K/J", "Tail", "Known as"],
      words: [0, 1, 5, 6],
      rows: GAUSSIAN_CELLS.map((cell) => [
        cellLabel(cell),
        DESCRIPTIONS[cell]?.[0] ?? "",
        ...["J", "K", "scale"].map((name) => fixed(`catalogue/${cell}/${name}`, 3)),
        note(`catalogue/${cell}/tail`) ?? "",
        DESCRIPTIONS[cell]?.[1] ?? "",
      ]),
    },
  ],
};
