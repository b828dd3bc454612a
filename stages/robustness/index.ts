import { cellUnit } from "../fit/index.ts";
import { eachMarket, marketFile, resultsFile } from "../paths.ts";
import { preparedIn, SPLIT_PARAMS, splitUnit } from "../preprocess/index.ts";
import { type StageDefinition, unit } from "../stage.ts";
import { type Variant, variantsOf } from "./variants.ts";

export const robustness: StageDefinition = {
  name: "robustness",
  about: "Refits under other tail indices, splits and bandwidths",
  // A refit that equals a main fit has that fit's key, so it comes from the cache.
  needs: ["download", "preprocess", "fit"],
  params: ["robustness", "model.nu", "model.beta", "estimation", "evaluation", ...SPLIT_PARAMS],
  unitSeconds: 0.006,
  units(study) {
    const { markets, params } = study;
    const variants = variantsOf(params);
    const isMain = ({ nu, scale, fraction }: Variant): boolean =>
      nu === params.model.nu && scale === 1 && fraction === params.panel.trainFraction;
    const others = params.robustness.trainFractions.filter((fraction) => fraction !== params.panel.trainFraction);
    const perMarket = markets.flatMap(({ name }) => {
      const sampleOf = (fraction: number) =>
        others.includes(fraction)
          ? preparedIn("robustness", name, `split/${fraction}/`)
          : preparedIn("preprocess", name);
      const fileOf = ({ key, cell }: Variant): string => marketFile("robustness", name, `${key}/${cell}.csv`);
      const inputs = variants.flatMap((variant) => [
        [`${variant.key}/${variant.cell}`, fileOf(variant)],
        ...Object.entries(sampleOf(variant.fraction)).map(([part, path]) => [`${variant.fraction}/${part}`, path]),
      ]);
      return [
        ...others.map((fraction) => splitUnit(study, `${name} split/${fraction}`, name, fraction, sampleOf(fraction))),
        ...variants.map((v) =>
          cellUnit(
            `${name} ${v.key}/${v.cell}`,
            { ...v, isRefit: !isMain(v) },
            sampleOf(v.fraction),
            params,
            fileOf(v),
          ),
        ),
        unit("robustness/market", name, {
          args: { variants, level: params.evaluation.varLevels[0], significance: params.evaluation.significance },
          inputs: Object.fromEntries(inputs),
          outputs: { scores: marketFile("robustness", name, "scores.csv") },
        }),
      ];
    });
    return perMarket.concat(
      unit("robustness/panel", "the panel", {
        args: { variants, markets: markets.map(({ name }) => name) },
        inputs: eachMarket(markets, "robustness", "scores.csv"),
        outputs: resultsFile("robustness", "panel"),
        collects: true,
      }),
    );
  },
};
