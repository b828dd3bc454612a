// What `--out` writes for `psf fit`, `psf backtest` and `psf assess`: the daily forecasts, and the report.

import type { Block } from "../exhibits/analyst/blocks.ts";
import type { Drawn } from "../exhibits/analyst/charts.ts";
import { forecastsCsv } from "../exhibits/analyst/daily-csv.ts";
import { analystReport } from "../exhibits/analyst/report.ts";
import { cumulativeGap, pitHistogram } from "../lib/evaluation/curves.ts";
import type { DailyForecasts } from "../lib/evaluation/daily.ts";
import type { Forecasts } from "../lib/evaluation/level-tests.ts";
import { fz0Loss, quantileLoss } from "../lib/inference/tail-losses.ts";
import type { Returns } from "../lib/returns.ts";
import type { REPORT_FILES } from "./out-kinds.ts";
import type { Target } from "./targets.ts";

const PIT_BINS = 20;

type Source = Pick<Returns, "name" | "returns" | "dates" | "unit" | "warnings">;

export interface Reported<Daily = DailyForecasts> {
  title: string;
  verdict: Block[];
  blocks: Block[];
  /** The first day that is forecast. */
  first: number;
  levels: number[];
  /** The level of the tail loss that is drawn, the model that the others are drawn against, and the one that is shown first. */
  level: number;
  best: string;
  shown?: string;
  models: { name: string; daily: Daily; newsImpact?: Drawn["newsImpact"] }[];
}

export async function writeReport(page: Target, source: Source, reported: Reported<Forecasts>): Promise<string> {
  const { first, levels, level, best, models } = reported;
  const returns = source.returns.subarray(first);
  // FZ0 is not defined where a shortfall is a gain, as when prices were taken for returns.
  const hasFz0 = models.every(({ daily }) => daily.es?.[level]?.every((shortfall) => shortfall < 0));
  const tailLoss = ({ var: valueAtRisk, es }: Forecasts): Float64Array =>
    hasFz0 && es
      ? fz0Loss(returns, valueAtRisk[level], es[level], level)
      : quantileLoss(returns, valueAtRisk[level], level);
  const reference = models.find(({ name }) => name === best)?.daily as Forecasts;
  const drawn = models.map(({ name, daily, newsImpact }) => ({
    name,
    valueAtRisk: levels.map((each): [number, Float64Array] => [each, daily.var[each]]),
    gaps: {
      tail: cumulativeGap(tailLoss(daily), tailLoss(reference)),
      qlike: daily.qlike && reference.qlike && cumulativeGap(daily.qlike, reference.qlike),
    },
    pit: daily.pit && pitHistogram(daily.pit, PIT_BINS),
    newsImpact,
  }));
  const days = { returns, dates: source.dates?.subarray(first) ?? null, unit: source.unit };
  const tailLossName = hasFz0 ? "FZ0" : "quantile loss";
  return page.write(
    await analystReport({
      ...reported,
      ...days,
      source: source.name,
      warnings: source.warnings,
      tailLossName,
      models: drawn,
    }),
  );
}

export const writeForecasts = async (
  { "forecasts.csv": csv, "report.html": page }: Record<keyof typeof REPORT_FILES, Target>,
  source: Source,
  reported: Reported,
): Promise<string[]> => [
  csv.write(forecastsCsv(source, reported.first, reported.levels, reported.models)),
  await writeReport(page, source, reported),
];
