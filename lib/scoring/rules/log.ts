import { type Cell, residualCell } from "../cell.ts";
import type { Density } from "../density.ts";
import { shipped } from "../shipped.ts";

/** The log score, S = λ/2 − log f(z), normalising constant included. Its filter is the classical score-driven one. */
export const logScore = (density: Density): Cell =>
  shipped(
    residualCell(density, {
      code: "L",
      degree: 0,
      logTerm: 0.5,
      score: (z) => -density.logPdf(z),
      update: density.logUpdate,
    }),
    density,
  );
