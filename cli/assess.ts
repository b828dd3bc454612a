import { testTables } from "../exhibits/analyst/test-tables.ts";
import { leadOf, type Trial, verdictBlocks, verdictLines } from "../exhibits/analyst/verdict.ts";
import { assessOutside } from "../lib/evaluation/outside.ts";
import { type ForecastColumns, readForecasts } from "../lib/quotes/forecasts.ts";
import type { ReadOptions } from "../lib/quotes/series.ts";
import { nameOfSource } from "../lib/quotes/source.ts";
import { formatDate } from "../lib/text/dates.ts";
import { plural } from "../lib/text/numbers.ts";
import { UsageError } from "../pipeline/errors.ts";
import { expandToOne } from "./inputs.ts";
import { REPORT_FILES } from "./out-kinds.ts";
import { blaming } from "./returns.ts";
import { claimFolder } from "./targets.ts";
import { printBlocks, printJson, tell, warn } from "./terminal.ts";

interface Options extends ReadOptions {
  var?: string[];
  level?: number[];
  /** Each with the number of --var flags before it. */
  es?: { column: string; after: number }[];
  pit?: string[];
  seed: number;
  out?: string;
  full?: boolean;
  json?: boolean;
}

const REMEDIES: Trial["remedies"] = {
  many: "Raise its value at risk, or give its model heavier tails.",
  few: "Check its level and its units, and whether it is slow to fall after a crisis.",
  clusters: "Give recent days more weight, as psf forecast does.",
  depth: "Give its model heavier tails.",
  recent: "Look for a recent change in the market or the book.",
};

/** Columns at different levels are one model. A level that comes again begins another. */
function modelsOf({ var: columns = [], level: levels = [], es = [], pit = [] }: Options): ForecastColumns<string>[] {
  if (columns.length === 0 && levels.length + es.length + pit.length > 0)
    throw new UsageError("--level, --es and --pit go with --var COLUMN. A backtest's own file needs none of them.");
  if (columns.length > 0 && levels.length !== columns.length && levels.length !== 1)
    throw new UsageError("Give each --var its --level, such as --var VaR --level 0.01.");
  const models: ForecastColumns<string>[] = [];
  const places = columns.map((column, i) => {
    const level = levels[i] ?? levels[0];
    const model =
      models.find((each) => !(level in each.var)) ?? models[models.push({ name: column, var: {}, es: {} }) - 1];
    model.var[level] = column;
    return { model, level };
  });
  for (const [i, { column, after }] of es.entries()) {
    const { model, level } = places[es.length === columns.length ? i : Math.max(0, after - 1)];
    if (level in model.es) throw new UsageError("Put each --es after its own --var.");
    model.es[level] = column;
  }
  if (pit.length > 0 && pit.length !== models.length)
    throw new UsageError(`These flags name ${models.length} models. Give a --pit for each, or for none.`);
  return models.map((model, m) => ({ ...model, pit: pit[m] }));
}

export default async function assess(given: string, options: Options): Promise<number> {
  const asked = modelsOf(options);
  const file = await expandToOne([given], "assess");
  const name = nameOfSource(file);
  const targets =
    options.out === undefined
      ? undefined
      : claimFolder(options.out, { "report.html": REPORT_FILES["report.html"] }, [file]);
  const read = await readForecasts(file, asked, options);
  const { returns, dates, period, column, dropped } = read;
  const found = await blaming(name, () =>
    assessOutside(
      returns,
      read.forecasts.map((model) => [model.name, model]),
      options.seed,
    ),
  );
  const { levels, models, warnings } = found;
  for (const note of [...read.notes, ...(options.json ? found.notes : [])]) tell(note);
  warn(warnings);

  const noun = /^(day|week|month)$/.test(period.name) ? period.name : "period";
  const trial = {
    models: models.map((model) => ({ ...model, label: model.model })),
    levels,
    test: returns.length,
    noun,
    remedies: REMEDIES,
  };
  const { level, best, use } = leadOf(trial.models, levels);
  const span = dates ? ` from ${formatDate(dates[0])} to ${formatDate(dates[dates.length - 1])}` : "";
  const doubts =
    warnings.length > 0
      ? [`See the warning on the file (${[...new Set(warnings.map(({ kind }) => kind))].join(", ")}).`]
      : [];
  const summary = [
    ...verdictBlocks(trial),
    ...doubts,
    ...found.notes,
    `${name}: ${plural(returns.length, noun)} of "${column}"${span}.`,
  ];
  const blocks = testTables(trial.models, levels);
  const lead = { verdict: verdictLines(trial), best: best.model, use: use?.model ?? null };
  const notes = [...read.notes, ...found.notes];
  if (options.json)
    printJson({ ...lead, test: returns.length, models, column, period: period.name, dropped, notes, warnings });
  else printBlocks([...summary, ...(options.full ? blocks : ["--full prints the tables."])]);
  if (!targets) return 0;

  const drawn = models.map(({ model }, m) => ({ name: model, daily: found.daily[m] }));
  const reported = {
    title: "Assessment",
    verdict: summary,
    blocks,
    first: 0,
    levels,
    level,
    best: best.model,
    shown: use?.model,
    models: drawn,
  };
  const { writeReport } = await import("./out-files.ts");
  tell(
    `Wrote ${await writeReport(targets["report.html"], { name, returns, dates, unit: "the file's units", warnings }, reported)}.`,
  );
  return 0;
}
