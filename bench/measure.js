import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { madeUpBook } from "../test/support/books.js";
import { quotesCsv } from "../test/support/quotes.js";

export const inCheckout = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export function checkoutBefore() {
  if (!process.env.PSF_BEFORE) throw new Error("Set PSF_BEFORE to the folder of the other checkout.");
  return resolve(process.env.PSF_BEFORE);
}

const base = mkdtempSync(join(tmpdir(), "psf-bench-"));
process.on("exit", () => rmSync(base, { recursive: true, force: true }));
export const scratch = () => mkdtempSync(join(base, "run-"));

// Extra certificates add about 100 ms to every start of Node, which would flatter the ratio to `node -e 0`.
const { NODE_EXTRA_CA_CERTS: _, OPENBLAS_CORETYPE: __, ...plain } = process.env;
const env = { ...plain, OPENBLAS_NUM_THREADS: "1" };

export function timed(command, args, cwd) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

const REPORT_PEAK = `data:text/javascript,import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));`;

/** The whole command's wall time and peak memory, and the time of each stage if it has any. */
export function psf(cwd, ...args) {
  const { seconds, stdout, stderr } = timed(
    process.execPath,
    ["--import", REPORT_PEAK, inCheckout("bin/psf.js"), ...args, "--json"],
    cwd,
  );
  const json = JSON.parse(stdout);
  const stages = Object.fromEntries((json.stages ?? []).map((stage) => [stage.name, stage.seconds]));
  return { seconds, json, stages, megabytes: Number(/peak (\d+)/.exec(stderr)[1]) / 1024 };
}

/** The flags for a panel of made-up markets, each as long as the paper's. */
export function madeUpPanel(count) {
  const folder = join(base, `panel-${count}`);
  mkdirSync(folder, { recursive: true });
  const names = Array.from({ length: count }, (_, i) => `M${i + 1}`);
  for (const name of names) writeFileSync(join(folder, `${name}.csv`), quotesCsv(name, 6300));
  return [
    "--data",
    folder,
    "--set",
    `panel.markets={${names.map((name) => `${name}: ${name}`)}}`,
    "--set",
    'panel.end="2040-01-01"',
  ];
}

const panel = process.env.PSF_DATA || inCheckout("../shared/data/panel");
export const hasPanel = existsSync(panel);

/** The flags for the real panel, or else for twelve made-up markets. */
export const panelFlags = () => (hasPanel ? ["--data", resolve(panel)] : madeUpPanel(12));

export const firstMarket = () => ["GSPC.csv", "M1.csv"].map((name) => join(panelFlags()[1], name)).find(existsSync);

/** The 29 stocks of ARCHModels.jl's dow29.csv in per cent, or else as many made-up ones. The file runs newest first, with its signs flipped. */
export function stockReturns() {
  const file = inCheckout("../shared/data/assets/dow29.csv");
  if (!existsSync(file)) return madeUpBook(29, 2785).map((returns) => returns.map((r) => 100 * r));
  const lines = readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return lines[0].map((_, i) => Float64Array.from(lines.toReversed(), (line) => -line[i]));
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function printTable(header, rows) {
  for (const row of [header, header.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}
