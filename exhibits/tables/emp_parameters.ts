import { DENSITY_LABELS, type DensityCode, RULE_CODES, RULE_LABELS } from "../../lib/scoring/names.ts";
import { type Entry, fixed, type Panel, significant, type TableExhibit } from "../table.ts";
import { failedFits, firstFew } from "../wording.ts";

/** The table of one density. */
export const parameters = (density: DensityCode): TableExhibit => ({
  title: `Estimates under the ${DENSITY_LABELS[density]} density`,
  stages: ["fit"],
  caption: ({ model }) =>
    `Each entry is (ω, φ, α) in λ′ = ω + φλ + αu, for returns in per
    cent${density === "T" ? `, with ν = ${model.nu}` : ""}. Panel B, which the paper lacks, gives HAC sandwich standard
    errors. The paper's asymptotic theorem does not cover the MMD
    cells${density === "G" ? " or the Gaussian log cell" : ""}.`,
  remarks: (design, results) =>
    firstFew(
      failedFits(
        design,
        results,
        RULE_CODES.map((rule) => `${density}-${rule}`),
      ),
    ),
  panels({ markets }, { number }) {
    const panel = (title: string, entry: (key: string) => Entry): Panel => ({
      title,
      columns: [
        "Market",
        ...Object.values(RULE_LABELS).map((label) => ({
          label,
          parts: ["ω", "φ", "α"].map((symbol) => `${label} ${symbol}`),
        })),
      ],
      words: [0],
      rows: markets.map((market) => [
        market,
        ...RULE_CODES.map((rule) => `fit/${market}/${density}-${rule}`).map((key) =>
          number(`${key}/accepted`) ? entry(key) : "rejected",
        ),
      ]),
    });
    const triple = (key: string, digits: number): Entry => [
      "(",
      significant(`${key}/omega`, digits),
      ", ",
      fixed(`${key}/phi`, 5),
      ", ",
      fixed(`${key}/alpha`, 4),
      ")",
    ];
    return [
      panel("A. Estimates", (key) => triple(key, 4)),
      panel("B. Standard errors", (key) => triple(`${key}/se`, 2)),
    ];
  },
});
