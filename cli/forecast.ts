import { parse } from "node:path";
import type { OutlookOptions } from "../lib/backtest/outlook.ts";
import { InputError } from "../lib/errors.ts";
import { demandModelOptions } from "../lib/filter/fit-model.ts";
import { parseModel } from "../lib/filter/models/index.ts";
import { RISK_LEVELS } from "../lib/filter/use-model.ts";
import { listSeries, nameOfSource } from "../lib/quotes/read.ts";
import type { ReadOptions, Series } from "../lib/quotes/series.ts";
import { UsageError } from "../pipeline/errors.ts";
import { type Answer, answerOf, answersCsv, describeAnswers, type Failure } from "./forecast-text.ts";
import { blaming, returnsOf } from "./returns.ts";
import { findSaved, loadModels, type SavedModel, saveModels, toSaved } from "./saved-models.ts";
import { demandSpared } from "./spare.ts";
import { print, printBlocks, printJson, tell, warn } from "./terminal.ts";
import { progressBar, type Workers, workers } from "./workers.ts";

interface Options extends ReadOptions, Pick<OutlookOptions, "nu" | "beta" | "mean" | "horizon" | "seed"> {
  model?: string[];
  level?: number[];
  save?: string;
  load?: string;
  jobs?: number;
  json?: boolean;
  csv?: boolean;
}

interface Entry {
  name: string;
  file: string;
  read(): Series;
}

/** A series goes by its file's name, by its column's, or by both. A file that cannot be read is one entry, which fails. */
async function entriesOf(file: string, files: string[], options: ReadOptions): Promise<Entry[]> {
  const isUnique = files.filter((other) => parse(other).name === parse(file).name).length === 1;
  const stem = file !== "-" && isUnique ? parse(file).name : nameOfSource(file);
  try {
    const listed = await listSeries(file, options);
    return listed.map(({ name, read }) => ({
      file,
      read,
      name: name === undefined ? stem : files.length > 1 ? `${stem}: ${name}` : name,
    }));
  } catch (error) {
    const read = (): never => {
      throw error;
    };
    return [{ name: stem, file, read }];
  }
}

type Outcome = { row: Answer; saved: SavedModel; replaces?: SavedModel } | { row: Failure };

async function answer(
  { name, file, read }: Entry,
  design: OutlookOptions,
  pool: Workers,
  loaded?: SavedModel[],
): Promise<Outcome> {
  try {
    const source = returnsOf(read(), name);
    return await blaming(name, async () => {
      const replaces = loaded && findSaved(loaded, source);
      const found = await pool.call("outlook", source.returns, { ...design, saved: replaces });
      return { row: answerOf(file, source, found, design), saved: toSaved(source, found.fit), replaces };
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { row: { name, file, error: error.message, warnings: [] } };
  }
}

/** Only a few series are read ahead of the workers, so memory does not grow with their number. */
async function answerAll(
  files: string[],
  design: OutlookOptions,
  options: Options,
  loaded?: SavedModel[],
): Promise<Outcome[]> {
  const first = await entriesOf(files[0], files, options);
  const pool = workers(first.length + files.length - 1, options.jobs);
  const progress = progressBar(files.length > 1 ? files.length : first.length, files.length > 1 ? "files" : "series");
  const outcomes: Promise<Outcome>[] = [];
  try {
    for (const [f, file] of files.entries()) {
      for (const entry of f === 0 ? first : await entriesOf(file, files, options)) {
        await outcomes[outcomes.length - 4 * pool.count];
        outcomes.push(answer(entry, design, pool, loaded));
        if (files.length === 1) progress.advance(1);
      }
      if (files.length > 1) progress.advance(1);
    }
    return await Promise.all(outcomes);
  } finally {
    progress.close();
    await pool.close();
  }
}

function designOf({ model: names = [], level, horizon, seed, nu, beta, mean, load }: Options): OutlookOptions {
  if (names.length > 1)
    throw new UsageError("psf forecast takes one --model. psf fit and psf backtest compare several.");
  const [fitting] = Object.entries({ model: names[0], nu, beta, mean }).find(([, value]) => value !== undefined) ?? [];
  if (load !== undefined && fitting) throw new UsageError(`--load fits nothing, so it cannot go with --${fitting}.`);
  const levels = [...new Set(level ?? RISK_LEVELS)].sort((a, b) => a - b);
  const design = { model: parseModel(names[0] ?? "T-L+all").name, levels, horizon, seed, nu, beta, mean };
  demandModelOptions(design);
  return design;
}

export default async function forecast(given: string[], options: Options): Promise<number> {
  const files = [...new Set(given)];
  const design = designOf(options);
  const loaded = options.load === undefined ? undefined : loadModels(options.load);
  if (options.save !== undefined) demandSpared(files, [options.save], "--save");
  const outcomes = await answerAll(files, design, options, loaded);
  const rows = outcomes.map(({ row }) => row);
  const answered = outcomes.filter((outcome) => "saved" in outcome);

  for (const note of new Set(
    answered.flatMap(({ row }) => row.notes.map((text) => (files.length > 1 ? `${row.file}: ${text}` : text))),
  ))
    tell(note);
  for (const row of rows) {
    if ("error" in row)
      tell(rows.length > 1 && !row.error.startsWith(row.name) ? `${row.name}: ${row.error}` : row.error);
    else warn(row.warnings, rows.length > 1 ? row.name : undefined);
  }
  if (options.json) printJson({ series: rows });
  else if (options.csv) print(answersCsv(rows, design));
  else if (answered.length > 0) printBlocks(describeAnswers(rows, design));

  if (options.save !== undefined && answered.length > 0) {
    // A loaded model that found no series this time is kept.
    const replaced = new Set(answered.map(({ replaces }) => replaces));
    saveModels(options.save, [
      ...answered.map(({ saved }) => saved),
      ...(loaded ?? []).filter((saved) => !replaced.has(saved)),
    ]);
    tell(`Wrote ${options.save}.`);
  }
  return answered.length === rows.length ? 0 : answered.length > 0 ? 1 : 2;
}
