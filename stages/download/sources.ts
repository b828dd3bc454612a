// Finds each market's file before any stage runs, because what is found decides where the results go.
import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { ReadOptions } from "../../lib/quotes/series.ts";
import { LIMITS } from "../../lib/quotes/series.ts";
import { packageFolder } from "../../pipeline/code.ts";
import { UsageError } from "../../pipeline/errors.ts";
import { namesIn } from "../../pipeline/files.ts";
import type { Source } from "../../pipeline/graph.ts";
import type { Params } from "../params/schema.ts";
import type { Quotes } from "../stage.ts";
import { downloadMissing, keptPath, type Wanted } from "./raw.ts";

export interface SourceOptions {
  data?: string;
  offline?: boolean;
  refresh?: boolean;
  strict?: boolean;
  read?: ReadOptions;
  /** False to look only at what is on disk. */
  mayDownload: boolean;
  tell(message: string): void;
}

const SAMPLE_TICKER = "^GSPC";
const EXTENSIONS = ["csv", "tsv", "txt", "xlsx", "xls", "arrow", "feather"];

function sample({ panel }: Params, why: string, { strict, tell }: SourceOptions): Quotes {
  const remedy = "For the whole panel, run with a network connection, or pass --data DIR with one file per ticker.";
  if (strict) throw new UsageError(`${why}, and --strict forbids the bundled sample. ${remedy}`);
  const name = Object.keys(panel.markets).find((market) => panel.markets[market] === SAMPLE_TICKER) ?? "SPX";
  const missing = [...Object.keys(panel.markets).filter((market) => market !== name), "the baht"];
  tell(
    `${why}, so this run uses the bundled sample: the S&P 500 from 2000 to April 2020.\n` +
      `Missing: ${missing.join(", ")}. Results go to outputs/sample/.\n${remedy}`,
  );
  const source = { name: SAMPLE_TICKER, path: join(packageFolder("vega-datasets"), "data/sp500-2000.csv") };
  return { markets: [{ name, ticker: SAMPLE_TICKER, source }], isSample: true, read: {} };
}

function fromFolder(folder: string, { panel, baht }: Params, options: SourceOptions): Quotes {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`The data folder ${folder} does not exist, or is not a folder.`);
  }
  const names = namesIn(folder);
  const byCase = new Map([
    ...names.map((name) => [name.toLowerCase(), name] as const),
    ...names.map((n) => [n, n] as const),
  ]);
  const find = (ticker: string): Source | undefined => {
    const spellings = EXTENSIONS.flatMap((end) => [`${ticker}.${end}`, `${ticker.replace(/^\^/, "")}.${end}`]);
    const file = spellings.map((name) => byCase.get(name) ?? byCase.get(name.toLowerCase())).find(Boolean);
    if (!file) return undefined;
    const path = join(folder, file);
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > LIMITS.bytes) {
      throw new UsageError(`${path} is larger than ${LIMITS.bytes / 1e6} MB, which is the limit.`);
    }
    return { name: ticker, path };
  };
  const found = Object.entries(panel.markets).map(([name, ticker]) => ({ name, ticker, source: find(ticker) }));
  const absent = found.filter(({ source }) => !source).map((m) => `${m.ticker.replace(/^\^/, "")}.csv (${m.name})`);
  if (absent.length > 0)
    throw new UsageError(`${folder} has no ${absent.join(", ")}. Add what is missing, or change panel.markets.`);
  const markets = found.flatMap(({ source, ...market }) => (source ? [{ ...market, source }] : []));
  return { markets, baht: find(baht.series), isSample: false, read: options.read ?? {} };
}

/** --data, else --offline, else PSF_DATA, else the downloads in data/raw/, else the sample. */
export async function findQuotes(root: string, params: Params, options: SourceOptions): Promise<Quotes> {
  const folder = options.data ?? (options.offline ? undefined : process.env.PSF_DATA || undefined);
  if (folder !== undefined) return fromFolder(resolve(root, folder), params, options);
  if (options.offline) return sample(params, "--offline was passed", options);

  const { panel, baht, network } = params;
  const ofMarket = (symbol: string): Wanted => ({ service: "Yahoo", symbol, start: panel.start, end: panel.end });
  const ofBaht: Wanted = { service: "FRED", symbol: baht.series, start: baht.start, end: baht.end };
  const tickers = [...new Set(Object.values(panel.markets))];
  const lacking = await downloadMissing(root, [...tickers.map(ofMarket), ofBaht], network, options);
  if (lacking.some(({ service }) => service === "Yahoo")) {
    return sample(
      params,
      options.mayDownload ? "Yahoo cannot be reached" : "The quotes are not downloaded yet",
      options,
    );
  }
  if (lacking.length > 0 && options.strict)
    throw new UsageError("FRED cannot be reached, and --strict forbids a run without the baht.");
  const sourceOf = (symbol: string): Source => ({ name: symbol, path: keptPath(root, symbol) });
  return {
    markets: Object.entries(panel.markets).map(([name, ticker]) => ({ name, ticker, source: sourceOf(ticker) })),
    baht: lacking.length > 0 ? undefined : sourceOf(baht.series),
    isSample: false,
    read: {},
  };
}
