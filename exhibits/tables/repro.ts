import type { TableExhibit } from "../table.ts";
import { percent } from "../wording.ts";

const meshes = (exponents: number[]): string =>
  `h from 1/${1 << Math.min(...exponents)} to 1/${1 << Math.max(...exponents)}`;

export const designs: TableExhibit = {
  title: "Designs of the experiments",
  stages: ["geometry", "contamination", "limits", "stress"],
  caption: () =>
    `The sizes and settings of this run, as params.yaml gives them. Integrals use the trapezoid rule after a sinh
    change of variable. The length of a mesh experiment is its time horizon.`,
  panels({ geometry, contamination, limits: { diffusion, meanFlow, ou }, stress }) {
    const { impulse } = geometry;
    const { heavyTails, jumps, break: step } = stress;
    const train = `${percent(stress.trainFraction)}% train`;
    const rows = [
      ["Driver geometry", "", "", "401 points on [−5, 5] and on [0, 10]"],
      ["Pseudo-true target", "", "", `ε = ${geometry.epsilon}, τ = ${geometry.tau}`],
      ["Outlier impulse", "", "", `α = ${impulse.alpha}, φ = ${impulse.phi}, B = ${impulse.outlier}`],
      [
        "Contaminated filtering",
        contamination.replications,
        contamination.days,
        `gain ${contamination.gain}; ${percent(contamination.probability)}% of innovations × ${contamination.multiplier}`,
      ],
      [
        "Centred diffusion",
        diffusion.replications,
        diffusion.horizon,
        `α = ${diffusion.alpha}, κ = ${diffusion.kappa}; ${meshes(diffusion.meshExponents)}`,
      ],
      [
        "Mean flow",
        meanFlow.replications,
        meanFlow.horizon,
        `α = ${meanFlow.alpha}, κ = ${meanFlow.kappa}, t(${meanFlow.nu}); ${meshes(meanFlow.meshExponents)}`,
      ],
      [
        "Local OU",
        ou.replications,
        ou.horizon,
        `ρ = ${ou.rho}, Γ = ${ou.gamma}, K = ${ou.radius}; ${meshes(ou.meshExponents)}, and 1/${1 << ou.randomStartExponent}`,
      ],
      [
        "Heavy tails",
        `${heavyTails.draws} draws`,
        heavyTails.days,
        `${train}; ν = ${heavyTails.nu.join(", ").replace("Infinity", "∞")}`,
      ],
      [
        "One-sided jumps",
        `${jumps.draws} draws`,
        jumps.days,
        `${train}; ${percent(jumps.probability)}% of days, half-normal of scale ${jumps.scale}`,
      ],
      [
        "Permanent break",
        step.replications,
        `${step.before} + ${step.after}`,
        `variance 1 to ${step.variance}; gain ${step.gain}; ${step.window}-day mean`,
      ],
    ];
    return [
      {
        columns: ["Experiment", "Replications", "Length", "Settings"],
        words: [0, 3],
        rows: rows.map((row) => row.map(String)),
      },
    ];
  },
};
