// The one place that tells the families of models apart.

import type { Estimates } from "../estimation/fit.ts";
import { isHistorical, parseDcc } from "../models/names.ts";
import type { Observed } from "../models/observed.ts";
import { dccFamily } from "./dcc.ts";
import type { Family, FittedModel } from "./fitted-model.ts";
import { withLogGrowth } from "./growth.ts";
import { historicalFamily } from "./historical.ts";
import { pathsFor } from "./horizon.ts";
import { seriesFamily } from "./series.ts";

const seriesOrProfitFamily = /* @__PURE__ */ withLogGrowth(seriesFamily);

export function familyOf(model: string): Family {
  if (parseDcc(model)) return dccFamily;
  return isHistorical(model) ? historicalFamily : seriesOrProfitFamily;
}

export const openFit = (fit: Estimates): FittedModel => familyOf(fit.model).open(fit);

/** Throws, before any work, if the model cannot give so many forecasts of this horizon. */
export function demandHorizon(
  model: string,
  { horizon, levels, periods = 1 }: { horizon: number; levels: number[]; periods?: number },
  book: Observed["book"] = [],
): void {
  if (horizon === 1) return;
  const workload = { horizon, periods, paths: pathsFor(levels, horizon), positions: book.length };
  familyOf(model).demandWorkload?.(model, workload);
}
