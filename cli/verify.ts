import { existsSync, readFileSync } from "node:fs";
import { counted } from "../exhibits/wording.ts";
import { UsageError } from "../pipeline/errors.ts";
import { readIfPresent } from "../pipeline/files.ts";
import { Findings } from "../stages/findings.ts";
import { foldersOf } from "../stages/index.ts";
import { packaged } from "../stages/packaged.ts";
import { type Comparison, compareWithPaper, countVerdicts } from "../stages/verify/compare.ts";
import { verifyOutputs } from "../stages/verify/index.ts";
import { lastRun } from "./last-run.ts";
import { columns, print, printJson, tell } from "./terminal.ts";

const MOST_ROWS = 40;

/** The comparison is made afresh from results.csv, so it cannot be out of step with that file. */
function readFindings(folder: string): Findings {
  const files = verifyOutputs(folder);
  const [results, notes] = [files.results, files.notes].map((path) => {
    const bytes = readIfPresent(path);
    if (!bytes) throw new UsageError(`There is no ${path} here. Make it with psf run.`);
    return bytes;
  });
  try {
    return Findings.published(results, notes);
  } catch (error) {
    throw new UsageError(`The results in ${folder} are damaged (${(error as Error).message}). psf run restores them.`);
  }
}

function describe(folder: string, rows: Comparison[], vintages: string[]): string {
  const counts = (of: Comparison[]): string[] => Object.values(countVerdicts(of)).map(counted);
  const exhibits = [...new Set(rows.map(({ exhibit }) => exhibit))].map((name) => [
    name,
    ...counts(rows.filter(({ exhibit }) => exhibit === name)),
  ]);
  const differing = rows
    .filter(({ verdict }) => verdict === "differs")
    .sort((a, b) => +(a.kind === "design") - +(b.kind === "design"));
  const listed = differing
    .slice(0, MOST_ROWS)
    .map(({ key, paper, ours, tolerance, kind }) => [key, paper, Number(ours?.toPrecision(5)), tolerance, kind]);
  const firm = differing.filter(({ kind }) => kind !== "design").length;
  const [match, differs, notRun] = counts(rows);
  return [
    columns([["exhibit", "match", "differs", "not run"], ...exhibits]),
    listed.length > 0 && columns([["differs", "paper", "ours", "tolerance", "kind"], ...listed], [0, 4]),
    differing.length > MOST_ROWS && `There are ${differing.length - MOST_ROWS} more in ${folder}/verify.csv.`,
    `${folder}/results.csv against the paper's ${counted(rows.length)} numbers: ${match} match, ${differs} differ, ${notRun} not run.`,
    firm > 0 && `${counted(firm)} of the differences are exact or random numbers, which a replication should match.`,
    firm === 0 &&
      differing.length > 0 &&
      "Each difference rests on one random path, or on a design that the paper omits.",
    differing.length > 0 &&
      vintages.length > 0 &&
      `Another vintage of quotes may be the cause: ${vintages.join(", ")}.`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

export default function verify(options: { sample?: boolean; complete?: boolean; json?: boolean }): number {
  const last = lastRun(process.cwd());
  const hasOnlySample = !existsSync("outputs/results.csv") && existsSync("outputs/sample/results.csv");
  const { outputs } = foldersOf(options.sample ?? (!options.complete && (last === "sample" || hasOnlySample)));
  const findings = readFindings(outputs);
  if (last === "failed") tell("Warning: the last run failed, so these results are from an earlier one.");
  const rows = compareWithPaper(findings, readFileSync(packaged("data/paper-values.csv")));
  const differences = rows.filter(({ verdict }) => verdict === "differs");
  const vintages = [...findings.notes]
    .filter(([, text]) => text === "other vintage")
    .map(([key]) => key.replace(/^data\/|\/standing$/g, ""));
  if (options.json) printJson({ outputs, ...countVerdicts(rows), otherVintage: vintages, differences });
  else print(describe(outputs, rows, vintages));
  return differences.some(({ kind }) => kind !== "design") ? 1 : 0;
}
