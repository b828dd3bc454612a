// Each model of a comparison, fitted and brought to one shape.
import { type Fit, fitFilter } from "../filter/fit.ts";
import { type Dynamics, filterDynamics, garchDynamics } from "../filter/forecast.ts";
import { ewma, fitGarch, type Garch, garchPath } from "../filter/garch.ts";
import { describeFailures } from "../filter/gates.ts";
import { filterPath } from "../filter/recursion.ts";
import { makeCell, type Tuning } from "../scoring/cells.ts";
import { gaussian } from "../scoring/densities/gaussian.ts";
import { type CellName, GARCH_MODELS, GARCH_NAMES } from "../scoring/names.ts";

export interface Candidate<Estimates> {
  name: string;
  estimates: Estimates;
  /** Why it gives no forecasts, if it gives none. */
  reason: string | null;
  /** Its log variance on each day and on the day after the last, and how that moves. Absent if it is rejected. */
  accepted?: { path: Float64Array; dynamics: Dynamics };
}

/** Far beyond any real variance, and still short of overflow. */
const LARGEST_STATE = 600;

function candidate<T>(
  name: string,
  estimates: T,
  reason: string,
  dynamics: Dynamics,
  run: () => Float64Array,
): Candidate<T> {
  const path = reason ? undefined : run();
  if (path?.every((lambda) => Math.abs(lambda) < LARGEST_STATE))
    return { name, estimates, reason: null, accepted: { path, dynamics } };
  return { name, estimates, reason: reason || "finite gate: its variance overflows or vanishes on some day" };
}

/** The coefficients are null for a cell that could not be fitted at all. */
export type CellEstimates = { cell: string } & { [K in "omega" | "phi" | "alpha"]: number | null } & Pick<
    Fit,
    "se" | "seCovered" | "seNote"
  >;

export function cellCandidate(
  name: CellName,
  returns: Float64Array,
  train: number,
  tuning: Tuning,
): Candidate<CellEstimates> {
  if (tuning.bandwidth === 0 && ["G-M", "T-M"].includes(name)) {
    const estimates = {
      cell: name,
      omega: null,
      phi: null,
      alpha: null,
      se: null,
      seCovered: false,
      seNote: "unavailable: there is no fit",
    };
    return { name, estimates, reason: "the MMD bandwidth is 0, because most training returns are equal" };
  }
  const cell = makeCell(name, tuning);
  const fit = fitFilter(returns.subarray(0, train), cell);
  const { omega, phi, alpha, se, seCovered, seNote } = fit;
  const estimates = { cell: name, omega, phi, alpha, se, seCovered, seNote };
  return candidate(name, estimates, describeFailures(fit.failures), filterDynamics(cell, fit), () =>
    filterPath(returns, cell, fit),
  );
}

export type BenchmarkEstimates = { model: string } & Omit<Garch, "firstVariance">;

export function benchmarkCandidates(
  returns: Float64Array,
  train: number,
  tuning: Tuning,
): Candidate<BenchmarkEstimates>[] {
  const fitted = GARCH_NAMES.map((model) => {
    const { density } = makeCell(`${GARCH_MODELS[model]}-L`, tuning);
    return { model, density, ...fitGarch(returns.subarray(0, train), density) };
  });
  return [...fitted, { model: "EWMA", density: gaussian, failures: [], ...smoothing(returns, train) }].map((garch) => {
    const { model, omega, a, b, density, failures } = garch;
    return candidate(model, { model, omega, a, b }, describeFailures(failures), garchDynamics(density, garch), () =>
      garchPath(returns, garch),
    );
  });
}

/** A series that opens with a flat stretch starts from its training variance, since a variance of 0 has no log. */
function smoothing(returns: Float64Array, train: number): Garch {
  const usual = ewma(returns);
  const whole = ewma(returns, { decay: usual.b, warmUp: train });
  return usual.firstVariance > 1e-12 * whole.firstVariance ? usual : whole;
}
