import { cellLabel, DENSITY_CODES, DENSITY_LABELS, GARCH_MODELS, GARCH_NAMES } from "../../lib/scoring/names.ts";
import { densityAndRule, fixed, outOf, outOfColumn, signed, type TableExhibit, whole } from "../table.ts";
import { marketsOf, panelRemarks, percent } from "../wording.ts";

export const robustnessSupport: TableExhibit = {
  title: "Does the verdict on the density survive other choices?",
  stages: ["evaluate", "robustness"],
  caption: (design) =>
    `Means and counts over ${marketsOf(design)}. The hit rate is that of the
    ${percent(design.evaluation.varLevels[0])}% value at risk, and "kept" counts the fits that Kupiec's test does not
    reject; that test assumes independent hits. Panel C refits ${design.robustness.splitCells.join(", ")} at each
    split. Panel D multiplies each market's bandwidth, and ΔQLIKE is the change from the main fit.`,
  remarks: panelRemarks,
  panels(design) {
    const { nu, nuCells, trainFractions, bandwidthScales } = design.robustness;
    return [
      {
        title: "A. GARCH under each density",
        columns: ["Benchmark", "QLIKE", "Hit rate", outOfColumn("Kept")],
        words: [0],
        rows: GARCH_NAMES.map((model) => [
          `${DENSITY_LABELS[GARCH_MODELS[model]]} GARCH`,
          fixed(`qlike/${model}/squared`, 4),
          fixed(`garch/${model}/coverage`, 4),
          outOf(`garch/${model}/kupiec_kept`, "panel/markets"),
        ]),
      },
      {
        title: "B. The tail index",
        columns: ["Measure", ...nu.map((value) => `ν = ${value}`)],
        words: [0],
        rows: nuCells.flatMap((cell) => [
          [`${cellLabel(cell)}: hit rate`, ...nu.map((value) => fixed(`nu/${value}/${cell}/coverage`, 4))],
          [
            `${cellLabel(cell)}: kept, of ${design.markets.length}`,
            ...nu.map((value) => whole(`nu/${value}/${cell}/kupiec_kept`)),
          ],
        ]),
      },
      {
        title: "C. The split",
        columns: ["Training share", ...DENSITY_CODES.map((density) => outOfColumn(`${DENSITY_LABELS[density]} kept`))],
        words: [0],
        rows: trainFractions.map((share) => [
          share.toFixed(2),
          ...DENSITY_CODES.map((density) =>
            outOf(`split/${share}/${density}/kupiec_kept`, `split/${share}/${density}/tested`),
          ),
        ]),
      },
      {
        title: "D. The MMD bandwidth",
        columns: ["Density", "Bandwidth", "Log score", "CRPS", "QLIKE", "ΔQLIKE", outOfColumn("Admissible")],
        words: [0, 1],
        rows: (["G-M", "T-M"] as const).flatMap((cell) =>
          bandwidthScales.map((scale) => {
            const key = `bandwidth/${scale}/${cell}`;
            return [
              densityAndRule(cell, design)[0],
              `${scale}×`,
              ...["log", "crps", "qlike"].map((name) => fixed(`${key}/${name}`, 4)),
              signed(`${key}/qlike_change`, 4),
              outOf(`${key}/admissible`, "panel/markets"),
            ];
          }),
        ),
      },
    ];
  },
};
