// Runs the real command in scratch projects.

import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { stringify } from "yaml";
import { quotesCsv } from "./quotes.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const PSF = join(ROOT, "dist/psf.js");
export const SHARED = join(ROOT, "../shared/data");

export const scratch = (name = "project") => mkdtempSync(join(process.env.PSF_TEST_FOLDER, `${name}-`));

/** CI installs every tool, so there a missing one fails its test and does not skip it. */
export const lacks = (tool) =>
  !process.env.PSF_REQUIRE_TOOLS && spawnSync("sh", ["-c", `command -v ${tool}`]).status !== 0;

export function write(folder, path, contents) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), contents);
  return join(folder, path);
}

export const read = (folder, path) => readFileSync(join(folder, path), "utf8");
export const rowsOf = (folder, path) => parse(read(folder, path), { columns: true });
export const resultsOf = (folder, path = "outputs/results.csv") =>
  Object.fromEntries(rowsOf(folder, path).map(({ key, value }) => [key, Number(value)]));

/** Nothing listens on port 1, so a test that forgets --data cannot reach a real service. */
const NO_NETWORK = { PSF_YAHOO_URL: "http://127.0.0.1:1", PSF_FRED_URL: "http://127.0.0.1:1", PSF_ARCHIVE_URL: "" };

export function start(cwd, args, { env = {}, input = "", command = [process.execPath, PSF] } = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args], {
    cwd,
    env: { ...process.env, ...NO_NETWORK, ...env },
  });
  const text = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (part) => {
      text[name] += part;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const done = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, ...text })));
  return { child, done };
}

export const psf = (cwd, args, options) => start(cwd, args, options).done;

export async function psfJson(cwd, args, options) {
  const ended = await psf(cwd, [...args, "--json"], options);
  if (!ended.stdout) throw new Error(ended.stderr);
  return { ...ended, json: JSON.parse(ended.stdout) };
}

/** Runs on the project's quotes. `ran` counts the units that ran, for each stage where any did. */
export async function run(cwd, args = [], options = {}) {
  const ended = await psfJson(cwd, ["run", "--data", "quotes", "--jobs", "1", ...args], options);
  return {
    ...ended,
    ran: Object.fromEntries(ended.json.stages.filter(({ ran }) => ran > 0).map(({ name, ran }) => [name, ran])),
  };
}

/** The study at a size that takes a second or two. The paper's size is run by .ci/run. */
const SMALL = {
  panel: { markets: { A: "AAA", B: "BBB" } },
  bootstrap: { draws: 40, coverageDraws: 99, pitPermutations: 49 },
  mcs: { draws: 50, designDraws: [50, 100], designBlocks: [10, 20] },
  robustness: {
    nu: [5, 6],
    nuCells: ["T-L"],
    trainFractions: [0.7, 0.8],
    splitCells: ["G-L", "T-L"],
    bandwidthScales: [1, 2],
  },
  geometry: { nu: [6], beta: [0.15], bandwidths: [2] },
  contamination: { replications: 40, chunk: 24, days: 110, shownDays: 60 },
  limits: {
    diffusion: { replications: 20, chunk: 12, horizon: 5, meshExponents: [1, 2] },
    meanFlow: { replications: 20, horizon: 3, meshExponents: [1, 2] },
    ou: { replications: 50, meshExponents: [2, 4], randomStartExponent: 4 },
    vector: { replications: 50, meshExponent: 4 },
  },
  stress: {
    cells: ["G-L", "T-L"],
    heavyTails: { days: 800, nu: [5, Infinity], draws: 20 },
    jumps: { days: 800, draws: 20 },
    break: { replications: 30 },
  },
  fragility: { seeds: 3 },
};

export function project(markets = SMALL.panel.markets, folder = scratch()) {
  write(folder, "params.yaml", stringify({ ...SMALL, panel: { markets } }));
  for (const ticker of Object.values(markets)) write(folder, `quotes/${ticker}.csv`, quotesCsv(ticker));
  return folder;
}

/** A copy of the small project after a whole run. The first test to ask makes the original. */
export async function finishedProject() {
  const original = join(process.env.PSF_TEST_FOLDER, "finished");
  const isFirst = mkdirSync(`${original}-claimed`, { recursive: true }) !== undefined;
  if (isFirst) {
    const folder = project();
    const { status, stderr } = await run(folder, ["--jobs", "2"]);
    renameSync(folder, original);
    if (status !== 0) throw new Error(stderr);
  }
  while (!existsSync(original)) await sleep(50);
  const copy = scratch();
  cpSync(original, copy, { recursive: true });
  return copy;
}

/** The hash of every file that a run leaves for its user. */
export function fingerprint(folder, under = ["outputs", "manifests", "data/interim"]) {
  const files = under
    .filter((part) => existsSync(join(folder, part)))
    .flatMap((part) => readdirSync(join(folder, part), { recursive: true }).map((file) => join(part, file)))
    .filter((file) => statSync(join(folder, file)).isFile());
  return Object.fromEntries(
    files.sort().map((file) => [
      file,
      createHash("sha1")
        .update(readFileSync(join(folder, file)))
        .digest("hex"),
    ]),
  );
}
