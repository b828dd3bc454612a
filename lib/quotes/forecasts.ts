// A file of forecasts beside what happened: one that `psf backtest --out` wrote, or any other with its columns named.

import { demand, listed } from "../errors.ts";
import { pick } from "../numerics/statistics.ts";
import { plural } from "../text/numbers.ts";
import { withTable } from "./columns.ts";
import { periodOf } from "./period.ts";
import type { ReadOptions } from "./series.ts";
import { refuseOutright, type Source } from "./source.ts";
import { plainName } from "./spelling/vocabulary.ts";
import { chronological } from "./table/keep.ts";
import { type Layout, namedColumn } from "./table/layout.ts";
import { looksLikeLevels } from "./table/values.ts";

/** One model's columns: by name as they are asked for, then by index, and last as numbers. */
export interface ForecastColumns<T> {
  name: string;
  var: Record<string, T>;
  es: Record<string, T>;
  pit?: T;
  variance?: T;
  mean?: T;
  logScore?: T;
}

function mapColumns<A, B>(
  { name, var: valueAtRisk, es, ...rest }: ForecastColumns<A>,
  f: (column: A, flag: string) => B,
): ForecastColumns<B> {
  const each = (columns: Partial<Record<string, A>>, flag?: string): Record<string, B> =>
    Object.fromEntries(
      Object.entries(columns).flatMap(([key, column]) =>
        column === undefined ? [] : [[key, f(column, flag ?? `--${key}`)]],
      ),
    );
  return { name, var: each(valueAtRisk, "--var"), es: each(es, "--es"), ...each(rest) };
}

const OWN_LAYOUT = /^(.+) (?:(var|es) (\d[\d.e-]*)|(variance|pit|mean|log))$/;

function ownColumns({ names, free }: Layout): ForecastColumns<number>[] {
  const models = new Map<string, ForecastColumns<number>>();
  for (const column of free) {
    const [, name, measure, level, other] = OWN_LAYOUT.exec(names[column]) ?? [];
    if (name === undefined) continue;
    const model = models.get(name) ?? { name, var: {}, es: {} };
    models.set(name, model);
    if (measure) model[measure as "var" | "es"][level] = column;
    else model[other === "log" ? "logScore" : (other as "variance" | "pit" | "mean")] = column;
  }
  const found = [...models.values()].filter((model) => Object.keys(model.var).length > 0);
  demand(
    found.length > 0,
    `it was not written by psf backtest --out, so name its columns: --column RETURNS --var COLUMN --level 0.01. They are ${listed(names)}.`,
  );
  return found;
}

const OUTCOME = /^(r|pl|pnl|pandl|profit|profitloss|profitandloss|actual|realized|realised)$|(pnl|ret|returns?)$/;

function outcomeColumn(layout: Layout, taken: number[], wanted?: string): number {
  if (wanted !== undefined) return namedColumn(wanted, "--column", layout, layout.free)[0];
  const left = layout.free.filter((i) => !taken.includes(i));
  const named = [layout.best("returns", left), left.filter((i) => OUTCOME.test(plainName(layout.names[i]))), left].find(
    (all) => all.length > 0,
  );
  demand(
    named?.length === 1,
    `it is not clear which column holds the returns, or the profit and loss. Choose one with --column, from ${listed(left.map((i) => layout.names[i]))}.`,
  );
  return named[0];
}

/** With no `asked`, the layout must be a backtest's. */
export const readForecasts = (source: Source, asked: ForecastColumns<string>[], options: ReadOptions) =>
  withTable(source, options, refuseOutright, ({ layout, read, notes }) => {
    const indexOf = (name: string, flag: string): number => namedColumn(name, flag, layout, layout.free)[0];
    const models = asked.length > 0 ? asked.map((model) => mapColumns(model, indexOf)) : ownColumns(layout);
    const taken: number[] = [];
    for (const model of models) mapColumns(model, (column) => taken.push(column));
    const outcome = outcomeColumn(layout, taken, options.column);
    demand(!taken.includes(outcome), `"${layout.names[outcome]}" cannot be both the returns and a forecast of them.`);
    const columns = [...new Set([outcome, ...taken])];
    const { values, dates, lines } = read(columns);
    const empty = columns.find((_, i) => values[i].every(Number.isNaN));
    demand(empty === undefined, `the column "${layout.names[empty ?? 0]}" has no values.`);

    const whole = [...lines.keys()].filter((row) => values.every((column) => !Number.isNaN(column[row])));
    const rows = dates ? chronological(whole, dates, values[0], lines, notes) : whole;
    const dropped = lines.length - rows.length;
    if (dropped > 0) notes.push(`Dropped ${plural(dropped, "row")} with a value missing, or repeated.`);
    const returns = pick(values[0], rows);
    demand(
      options.returns || !(returns.every((value) => value > 0) && looksLikeLevels(returns)),
      `"${layout.names[outcome]}" looks like prices. Give the returns, or the profit and loss, in the units of the forecasts.`,
    );
    const kept = dates && pick(dates, rows);
    const forecasts = models.map((model) => mapColumns(model, (column) => pick(values[columns.indexOf(column)], rows)));
    return { returns, dates: kept, period: periodOf(kept), column: layout.names[outcome], forecasts, dropped, notes };
  });
