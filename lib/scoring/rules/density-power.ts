import { demandAbove } from "../../errors.ts";
import { type Cell, residualCell } from "../cell.ts";
import type { Density } from "../density.ts";
import { shipped } from "../shipped.ts";

/**
 * The density-power score, S = ∫p^(1+β) − (1 + 1/β)·p(y)^β. Its driver is
 * U_β(z) = β·∫f^(1+β) + (1 + β)·f(z)^β·U_log(z), which tends to its first term in both tails.
 */
export function densityPower(density: Density, { beta }: { beta: number }): Cell {
  demandAbove(beta, 0, "β");
  const integral = density.powerIntegral(beta);
  return shipped(
    residualCell(density, {
      code: "DP",
      constants: [beta],
      degree: -beta / 2,
      score: (z) => integral - (1 + 1 / beta) * Math.exp(beta * density.logPdf(z)),
      update(z) {
        const weight = (1 + beta) * Math.exp(beta * density.logPdf(z));
        if (weight === 0) return { driver: beta * integral, slope: 0, bend: 0 };
        const { driver, slope, bend } = density.logUpdate(z);
        const growth = (beta * (driver + 1)) / 2; // ∂ log f(z)^β/∂λ
        return {
          driver: beta * integral + weight * driver,
          slope: weight * (growth * driver + slope),
          bend: weight * ((growth * growth + (beta * slope) / 2) * driver + 2 * growth * slope + bend),
        };
      },
    }),
    density,
  );
}
