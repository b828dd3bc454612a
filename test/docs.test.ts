import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { FIGURES } from "../exhibits/figures/index.ts";
import { TABLES } from "../exhibits/tables/index.ts";
import * as library from "../lib/index.ts";
import { loadParams } from "../stages/params/load.ts";
import { valueAt } from "../stages/params/tree.ts";
import { psf, ROOT, read, rowsOf, SHARED, scratch, write } from "./support/psf.ts";
import { quotesCsv } from "./support/quotes.js";

const PAGES = ["README.md", "data/README.md", ...readdirSync(join(ROOT, "docs")).map((page) => `docs/${page}`)];
const blocks = (language) =>
  PAGES.flatMap((page) =>
    [...read(ROOT, page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, code]) => code),
  );

test("the example of a user's own markets runs", async () => {
  const folder = scratch();
  write(folder, "params.yaml", blocks("yaml")[0]);
  for (const ticker of ["GC=F", "AAPL"]) write(folder, `quotes/${ticker}.csv`, quotesCsv(ticker));
  expect((await psf(folder, ["run", "mcs", "--data", "quotes"])).status).toBe(0);
});

test("the docs name every export and exhibit, and no parameter or page that is not there", () => {
  for (const name of Object.keys(library)) expect(read(ROOT, "docs/library.md")).toContain(`\`${name}\``);
  for (const [id, { stages }] of Object.entries({ ...TABLES, ...FIGURES })) {
    expect(read(ROOT, "docs/replication.md")).toMatch(new RegExp(`\`${id}\` .*\\| ${stages.join(", ")} \\|`));
  }
  const params = loadParams(ROOT);
  for (const page of PAGES) {
    for (const [, path] of read(ROOT, page).matchAll(
      new RegExp(`\`((?:${Object.keys(params).join("|")})\\.[\\w.]+)\``, "g"),
    )) {
      expect(valueAt(params, path.split(".")), path).toBeDefined();
    }
    for (const [, link] of read(ROOT, page).matchAll(/\]\(([^)#]+)/g))
      expect(existsSync(join(ROOT, dirname(page), link)), link).toBe(true);
  }
});

test("the README's headline is that of the committed results", () => {
  const { match, differs, notRun } = JSON.parse(read(ROOT, "outputs/metrics.json")).verify;
  const [all, matching] = [match + differs + notRun, match].map((count) => count.toLocaleString("en"));
  expect(read(ROOT, "README.md")).toContain(`${all} numbers, ${matching} match and ${differs} differ`);
});

test.skipIf(!existsSync(SHARED))("the README's forecast is what the command prints for the S&P 500", async () => {
  const folder = scratch();
  write(folder, "prices.csv", read(SHARED, "panel/GSPC.csv"));
  const { stdout } = await psf(folder, ["forecast", "prices.csv"]);
  expect(blocks("console")).toEqual([`$ npx psf forecast prices.csv\n${stdout}`]);
});

test("the manual's counts of the sweep are those of its committed results", () => {
  const { variants, conclusions } = JSON.parse(read(ROOT, "outputs/sweep/metrics.json"));
  const rows = [...read(ROOT, "docs/sweep.md").matchAll(/^\| `(\w+)`.*? \| (\w+) \| (\d+ of \d+) \|/gm)];
  expect(rows.map((row) => row.slice(1))).toEqual(
    Object.entries(conclusions)
      .filter(([, { held, checked }]) => held < checked)
      .map(([id, { kind, held, checked }]) => [id, kind, `${held} of ${checked}`]),
  );
  const bounds = rowsOf(ROOT, "outputs/sweep/results.csv").filter(({ variant }) => variant !== "base");
  const beyondZero = (end, side) =>
    bounds.filter(({ key, value }) => key === `effect/robust_qlike/${end}` && side * value > 0).length;
  expect(read(ROOT, "docs/sweep.md")).toContain(
    `in ${beyondZero("low", 1)} variants, and a clearly lower one in ${beyondZero("high", -1) || "none"}`,
  );
  const { student_coverage: coverage, pairs_unresolved: pairs } = conclusions;
  expect(read(ROOT, "README.md")).toMatch(
    new RegExp(`Over ${variants} variants.* in ${coverage.held}\\.[^-]* only ${pairs.held}:`),
  );
});
