// What the event studies share: filters fitted on a window of dates, frozen, and run on.

import { MIN_TRAINING_RETURNS } from "../../lib/estimation/sample.ts";
import { fitCell } from "../../lib/paper/cells.ts";
import { paperPath } from "../../lib/paper/filter.ts";
import { medianBandwidth } from "../../lib/scoring/bandwidth.ts";
import { makeCell } from "../../lib/scoring/cells.ts";
import type { CellName } from "../../lib/scoring/names.ts";
import { DAY, formatDate, parseIsoDate } from "../../lib/text/dates.ts";
import { fromArrow } from "../../pipeline/arrow.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Curves } from "../curves.ts";
import { Findings } from "../findings.ts";
import type { Params } from "../params/schema.ts";
import { returnsOfQuotes } from "../preprocess/sample.ts";
import { noteVerdict } from "./verdict.ts";

export interface FrozenDesign extends Pick<Params, "model" | "estimation"> {
  cells: CellName[];
  /** What to say if there are no quotes. */
  absent: string;
}

/** The returns from `from` on, and the place of a day among them. Or else why the study cannot run. */
export function windowOf(inputs: Inputs, absent: string, from: number, frozenFrom: string, day: string) {
  if (inputs.names.length === 0) return absent;
  const all = returnsOfQuotes(fromArrow(inputs.bytes("quotes")));
  const first = all.dates.findIndex((date) => date >= from);
  const [dates, returns] = [all.dates.subarray(first), all.returns.subarray(first)];
  const before = (date: string): number => dates.filter((time) => time < parseIsoDate(date)).length;
  const covered = first >= 0 && dates[0] < from + 14 * DAY && before(frozenFrom) >= MIN_TRAINING_RETURNS;
  if (!covered || !dates.includes(parseIsoDate(day))) return `the quotes do not cover ${formatDate(from)} to ${day}`;
  return { returns, before };
}

export const notRun = (key: string, reason: string): Outcome => ({
  files: { results: new Findings().put(key, { missing: reason }).toCsv(), curves: new Curves().toArrow() },
  warnings: [`not run, because ${reason}.`],
});

/** Fits each cell, notes its verdict under `key`, and gives the accepted ones as filters. */
export function frozenFilters(training: Float64Array, design: FrozenDesign, findings: Findings, key: string) {
  const { model, estimation } = design;
  const bandwidth = medianBandwidth(training, model.bandwidthPoints, model.bandwidthIndices);
  const warnings: string[] = [];
  const filters = design.cells.flatMap((name) => {
    const cell = makeCell(name, { ...model, bandwidth });
    const { omega, phi, alpha, accepted, failures } = fitCell(training, cell, { ...estimation, unit: 1 });
    findings.put(`${key}/${name}`, { omega, phi, alpha });
    warnings.push(...noteVerdict(findings, key, name, failures));
    return accepted ? [{ name, run: (returns: Float64Array) => paperPath(returns, cell, { omega, phi, alpha }) }] : [];
  });
  return { filters, warnings };
}
