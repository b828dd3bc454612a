// What `--out` writes for both `psf fit` and `psf backtest`: the daily forecasts, and the report.
import type { Block } from "../exhibits/analyst/blocks.ts";
import { analystReport } from "../exhibits/analyst/report.ts";
import { cumulativeGap, newsImpact, pitHistogram } from "../lib/evaluation/curves.ts";
import type { DailyForecasts } from "../lib/evaluation/daily.ts";
import { fz0Loss } from "../lib/inference/tail-losses.ts";
import type { Filter } from "../lib/models/filter.ts";
import { csvLine } from "../lib/text/csv.ts";
import { formatDate } from "../lib/text/dates.ts";
import type { REPORT_FILES } from "./out-kinds.ts";
import type { Returns } from "./returns.ts";
import type { Target } from "./targets.ts";

const ROWS_AT_A_TIME = 10_000;
const PIT_BINS = 20;

/** A row for each day from `first` on. A column gives the cell of a day, counted from there. */
export function* dailyCsv(
  { returns, dates }: Returns,
  first: number,
  columns: [string, (day: number) => number | string][],
): Generator<string> {
  yield csvLine([dates ? "date" : "day", "return", ...columns.map(([name]) => name)]);
  for (let from = first; from < returns.length; from += ROWS_AT_A_TIME) {
    let text = "";
    for (let day = from; day < Math.min(returns.length, from + ROWS_AT_A_TIME); day++) {
      text += `${dates ? formatDate(dates[day]) : day + 1},${returns[day]},${columns.map(([, at]) => at(day - first))}\n`;
    }
    yield text;
  }
}

export const rounded =
  (values: Float64Array) =>
  (day: number): number =>
    Number(values[day].toPrecision(10));

export interface Reported {
  title: string;
  verdict: string[];
  blocks: Block[];
  /** The first day that is forecast. */
  first: number;
  levels: number[];
  /** The level of the FZ0 loss that is drawn, and the model that the others are drawn against. */
  level: number;
  best: string;
  models: { name: string; daily: DailyForecasts; filter: Filter; state: number[] }[];
}

export async function writeForecasts(
  { "forecasts.csv": csv, "report.html": page }: Record<keyof typeof REPORT_FILES, Target>,
  source: Returns,
  reported: Reported,
): Promise<string[]> {
  const { first, levels, level, best, models } = reported;
  const columns = models.flatMap(({ name, daily }): [string, Float64Array][] => [
    [`${name} variance`, daily.variance],
    ...levels.flatMap((each): [string, Float64Array][] => [
      [`${name} var ${each}`, daily.var[each]],
      [`${name} es ${each}`, daily.es[each]],
    ]),
    [`${name} pit`, daily.pit],
  ]);
  csv.write(
    dailyCsv(
      source,
      first,
      columns.map(([name, values]) => [name, rounded(values)]),
    ),
  );

  const returns = source.returns.subarray(first);
  // FZ0 is not defined where a shortfall is a gain, as when prices were taken for returns.
  const hasFz0 = models.every(({ daily }) => daily.es[level].every((shortfall) => shortfall < 0));
  const fz0 = ({ var: valueAtRisk, es }: DailyForecasts): Float64Array =>
    hasFz0 ? fz0Loss(returns, valueAtRisk[level], es[level], level) : new Float64Array();
  const reference = models.find(({ name }) => name === best)?.daily as DailyForecasts;
  const drawn = models.map(({ name, daily, filter, state }) => ({
    name,
    valueAtRisk: levels.map((each): [number, Float64Array] => [each, daily.var[each]]),
    gaps: { qlike: cumulativeGap(daily.qlike, reference.qlike), fz0: cumulativeGap(fz0(daily), fz0(reference)) },
    pit: pitHistogram(daily.pit, PIT_BINS),
    newsImpact: newsImpact(filter, state),
  }));
  const days = { returns, dates: source.dates?.subarray(first) ?? null, unit: source.unit };
  page.write(
    await analystReport({ ...reported, ...days, source: source.name, warnings: source.warnings, models: drawn }),
  );
  return [csv.path, page.path];
}
