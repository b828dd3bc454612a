import {
  type BacktestOptions,
  type BacktestPlan,
  concludeBacktest,
  planBacktest,
  type WalkedModel,
} from "../lib/evaluation/backtest.ts";
import { refitRuns } from "../lib/evaluation/refits.ts";
import { distinctModels } from "../lib/models/names.ts";
import { filterOf } from "../lib/models/parameters.ts";
import type { ReadOptions } from "../lib/quotes/series.ts";
import { describeBacktest, labelOf, leadOf, verdictOf } from "./backtest-text.ts";
import { expandToOne } from "./inputs.ts";
import { REPORT_FILES } from "./out-kinds.ts";
import { progressBar } from "./progress.ts";
import { blaming, readReturns } from "./returns.ts";
import { claimFolder } from "./targets.ts";
import { printBlocks, printJson, tell, warn } from "./terminal.ts";
import { workers } from "./workers.ts";

interface Options extends ReadOptions, Omit<BacktestOptions, "models" | "levels"> {
  model?: string[];
  level?: number[];
  jobs?: number;
  out?: string;
  json?: boolean;
}

/** The library's `walkForward` for every model, with the runs of refits spread over the cores. */
async function walkAll({ series, models, schedule }: BacktestPlan, jobs?: number): Promise<WalkedModel[]> {
  const runs = refitRuns(series.length, schedule);
  const pool = workers(models.length * runs.length, jobs);
  const progress = progressBar(models.length * (1 + runs.flat().length), "fits");
  const walkOne = async (model: string): Promise<WalkedModel> => {
    const first = await pool.call("firstFit", series, model, schedule);
    progress.advance(1);
    const refits = runs.map(async (days, k) => {
      const fits = await pool.call(
        "refitRun",
        series,
        first.fit.model,
        schedule,
        days,
        k === 0 ? first.fit.warm : undefined,
      );
      progress.advance(days.length);
      return fits;
    });
    return { ...first, refits: (await Promise.all(refits)).flat() };
  };
  try {
    return await Promise.all(models.map(walkOne));
  } finally {
    progress.close();
    await pool.close();
  }
}

export default async function backtest(given: string, options: Options): Promise<number> {
  const models = options.model && distinctModels(options.model);
  const file = await expandToOne([given], "backtest");
  const targets = options.out === undefined ? undefined : claimFolder(options.out, REPORT_FILES, [file]);
  const source = await readReturns(file, options);
  const plan = await blaming(source.name, () =>
    planBacktest(source.returns, { ...options, models, levels: options.level }),
  );
  const { daily, ...results } = await blaming(source.name, async () =>
    concludeBacktest(plan, await walkAll(plan, options.jobs)),
  );
  warn(results.warnings);
  const { unit, measure, period, dropped, notes } = source;
  const warnings = [...source.warnings, ...results.warnings];
  const { levels } = plan;
  const { level, best } = leadOf(results, levels);
  const verdict = verdictOf(results, levels);
  const blocks = describeBacktest(results, levels, source);
  if (options.json)
    printJson({ verdict, best: best.model, ...results, unit, measure, period: period.name, dropped, notes, warnings });
  else printBlocks([...verdict, "", ...blocks]);
  if (!targets) return 0;

  const { writeForecasts } = await import("./out-files.ts");
  const drawn = results.models.map((model, m) => ({
    name: labelOf(model),
    daily: daily[m],
    filter: filterOf(model.lastFit),
    state: model.lastFit.state,
  }));
  const reported = {
    title: "Backtest",
    verdict,
    blocks,
    first: results.train,
    levels,
    level,
    best: labelOf(best),
    models: drawn,
  };
  tell(`Wrote ${(await writeForecasts(targets, { ...source, warnings }, reported)).join(", ")}.`);
  return 0;
}
