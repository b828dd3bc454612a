// From the flags and the current folder to a plan of work.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { ReadOptions } from "../lib/quotes/series.ts";
import { type CodeOf, codeReader } from "../pipeline/code.ts";
import { STATE } from "../pipeline/files.ts";
import { withNeeds } from "../pipeline/graph.ts";
import { findQuotes, type SourceOptions } from "../stages/download/sources.ts";
import { DEFAULT_STAGES, foldersOf, plan, STAGES } from "../stages/index.ts";
import { packaged } from "../stages/packaged.ts";
import { loadParams, type ParamsOptions } from "../stages/params/load.ts";
import { readingOptions } from "./options.ts";
import { tell } from "./terminal.ts";

export interface StudyOptions
  extends ParamsOptions,
    ReadOptions,
    Pick<SourceOptions, "data" | "offline" | "refresh" | "strict"> {
  cache?: string;
  json?: boolean;
}

export const cacheOf = (root: string, cache?: string): string => resolve(root, cache ?? join(STATE, "cache"));

export const builtCode = (): CodeOf => codeReader(JSON.parse(readFileSync(packaged("dist/code-graph.json"), "utf8")));

export async function openProject(named: string[], options: StudyOptions, mayDownload: boolean) {
  const root = process.cwd();
  const names = named.length > 0 ? named : DEFAULT_STAGES;
  const needsQuotes = withNeeds(STAGES, names).some(({ name }) => name === "download");
  const params = loadParams(root, options);
  const quotes = needsQuotes
    ? await findQuotes(root, params, { ...options, read: readingOptions(options), mayDownload, tell })
    : { markets: [], isSample: Boolean(options.offline && !options.data), read: {} };
  const { outputs, manifests } = foldersOf(quotes.isSample);
  const workspace = { root, cache: cacheOf(root, options.cache), manifests };
  return { names, stages: plan(names, params, quotes), workspace, outputs, isSample: quotes.isSample };
}
