// Which of the paper's numbers the data at hand can test. The same market over the same period can, in any vintage.
import { DAY } from "../../lib/text/dates.ts";
import { csvRows, type Findings } from "../findings.ts";

/** Holidays and vintages move the first and last day a little. */
const SLACK = 10 * DAY;

/**
 * Notes of how the data stand to the paper's. A series is "reference" or "other vintage" if it is the paper's, "training
 * period" if it stops early but is split at the paper's date, and "other" if not.
 */
export function dataStandings(
  findings: Findings,
  markets: string[],
  equity: string | undefined,
  fingerprints: Uint8Array,
): Record<string, string> {
  const paper = new Map(
    csvRows(fingerprints).map(([name, ticker, , first, trainEnd, last, hash]) => [
      name,
      { ticker, first, trainEnd, last, hash },
    ]),
  );
  const near = (key: string, date: string): boolean =>
    Math.abs(Date.parse(findings.note(key) ?? "") - Date.parse(date)) <= SLACK;
  const standing = (name: string, key: string): string => {
    const known = paper.get(name);
    if (!known || findings.note(`${key}/ticker`) !== known.ticker || !near(`${key}/first`, known.first)) return "other";
    if (near(`${key}/last`, known.last))
      return findings.note(`${key}/hash`) === known.hash ? "reference" : "other vintage";
    return near(`panel/${name}/train_end`, known.trainEnd) ? "training period" : "other";
  };
  const ofMarkets = markets.map((market) => standing(market, `data/${market}`));
  const isWhole =
    markets.length === paper.size - 1 && ofMarkets.every((of) => of === "reference" || of === "other vintage");
  // The event studies need only their own windows, which they check for themselves.
  const isPapers = (key: string, name: string): string =>
    findings.note(`${key}/ticker`) === paper.get(name)?.ticker ? "paper" : "other";
  return {
    ...Object.fromEntries(markets.map((market, m) => [`data/${market}/standing`, ofMarkets[m]])),
    ...(findings.note("baht/ticker") && { "baht/standing": standing("THB", "baht") }),
    "scope/panel": isWhole ? "paper" : "other",
    ...(markets.some((market) => findings.note(`data/${market}/ranges`)) && { "scope/ranges": "other" }),
    "scope/equity": isPapers(`data/${equity}`, "SPX"),
    "scope/baht": isPapers("baht", "THB"),
  };
}

const PANEL_FAMILIES = /^(stability|optimiser|coverage|pit|qlike|mcs|paired|cross|garch|nu|split|bandwidth)\//;

/** For a key of the paper's. Only a note excuses a number, so losing the notes cannot hide a missing one. */
export function isTestable(key: string, { note }: Findings): boolean {
  const isPapers = (scope: string): boolean => note(`scope/${scope}`) !== "other";
  const [study] = /^(event\/\w+|injection)(?=\/)/.exec(key) ?? [];
  if (study) return isPapers(study === "event/THB" ? "baht" : "equity") && !note(`${study}/missing`);
  if (/\/(parkinson|garman_klass)$/.test(key) && !isPapers("ranges")) return false;
  if (PANEL_FAMILIES.test(key) || key.endsWith("/p_holm")) return isPapers("panel");
  const [, market] = /^(?:panel|fit|var)\/(\w+)\//.exec(key) ?? [];
  if (!market) return true;
  const standing = note(`data/${market}/standing`) ?? (isPapers("panel") ? "reference" : "other");
  return standing === "training period" ? /^fit\/|\/train$/.test(key) : standing !== "other";
}
