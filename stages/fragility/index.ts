import { range } from "../../lib/numerics/range.ts";
import { calibrationUnits } from "../bootstrap/index.ts";
import { setUnits } from "../mcs/index.ts";
import { outputsOf, type StageDefinition, unit } from "../stage.ts";
import { STRESS_PARAMS, singlePathUnits } from "../stress/index.ts";
import { verifyOutputs } from "../verify/index.ts";

export const fragility: StageDefinition = {
  name: "fragility",
  about: "How the single-path results and the resampled verdicts vary over seeds (runs only when named)",
  needs: ["evaluate", "verify"],
  params: ["fragility", ...STRESS_PARAMS, "bootstrap", "mcs", "evaluation"],
  unitSeconds: 0.06,
  optional: true,
  units(study) {
    const { seed, fragility } = study.params;
    const runs = range(fragility.seeds).map((i) => {
      const [other, prefix] = [seed + i + 1, `seed-${seed + i + 1}/`];
      const calibration = calibrationUnits(study, other, "fragility", prefix);
      const rest = [
        ...singlePathUnits(study, other, "fragility", prefix),
        ...setUnits(study, other, "fragility", prefix, false),
      ];
      return { units: [...calibration, ...rest], read: [...calibration.slice(-1), ...rest] };
    });
    return [
      ...runs.flatMap(({ units }) => units),
      unit("fragility/spread", "the spread", {
        args: { runs: runs.map(({ read }) => read.map(({ name }) => name)) },
        inputs: {
          verdicts: verifyOutputs(study.outputs).verdicts,
          ...outputsOf(
            runs.flatMap(({ read }) => read),
            "results",
          ),
        },
        outputs: { spread: `${study.outputs}/fragility.csv` },
        collects: true,
      }),
    ];
  },
};
