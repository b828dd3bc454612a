// The replication package: the paper's numbering, the dictionary, and the manifest for a code check.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { VARIABLES } from "../../exhibits/dictionary.ts";
import { IN_PAPER } from "../../exhibits/ids.ts";
import { fromArrow } from "../../pipeline/arrow.ts";
import { finishedProject, psf, ROOT, read, rowsOf, SHARED } from "../support/psf.ts";

test.skipIf(!existsSync(SHARED))("each exhibit has the number that LaTeX gives it in the paper", () => {
  const counts = { tab: 0, fig: 0, section: 0 };
  let isAppendix = false;
  const numbers = {};
  for (const [text, kind, id] of read(SHARED, "../paper.tex").matchAll(
    /^\\appendix|^\\section\{|\\label\{(tab|fig)::(\w+)\}/gm,
  )) {
    isAppendix ||= text === "\\appendix";
    if (isAppendix && text.startsWith("\\section")) counts.section++;
    const letter = isAppendix ? `${" ABCDEFGH"[counts.section]}.` : "";
    if (kind) numbers[id] = `${kind === "tab" ? "Table" : "Figure"} ${letter}${++counts[kind]}`;
  }
  expect(Object.fromEntries(Object.entries(IN_PAPER).map(([id, { number }]) => [id, number]))).toEqual(numbers);
});

test("the report, psf verify and the manual give each number beside its file", async () => {
  const [report, manual] = ["outputs/report.html", "docs/replication.md"].map((path) => read(ROOT, path));
  for (const [id, { number }] of Object.entries(IN_PAPER)) {
    expect(report).toContain(`<article id="${id}"><h3>${number}. `);
    expect(manual).toContain(`| ${number} | \`${id}\` |`);
  }
  expect((await psf(ROOT, ["verify", "--complete"])).stdout).toMatch(/Table 3 +outputs\/tables\/emp_qlike.tex/);
});

test("codecheck.yml lists each exhibit under its number, and nothing that is not made", () => {
  const listed = new Map(parse(read(ROOT, "codecheck.yml")).manifest.map(({ file, comment }) => [file, comment]));
  for (const { number, file } of Object.values(IN_PAPER)) expect(listed.get(`outputs/${file}`)).toBe(number);
  const made = readdirSync(join(ROOT, "manifests"))
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => Object.keys(JSON.parse(read(ROOT, `manifests/${name}`)).outputs));
  expect([...listed.keys()].filter((file) => !made.includes(file) || !existsSync(join(ROOT, file)))).toEqual([]);
  expect(made.filter((file) => /^outputs\/(tables\/.*tex|figures\/.*pdf)$/.test(file) && !listed.has(file))).toEqual(
    [],
  );
});

test("the dictionary explains every key of the results, and every column that the stages pass on", async () => {
  const rows = rowsOf(ROOT, "outputs/dictionary.csv");
  expect(rows.filter(({ about, meaning }) => !about || !meaning)).toEqual([]);
  const pattern = (name) => name.replaceAll(".", "\\.").replace(/MARKET|MODEL|\bN\b/g, "[^/]+");
  const known = new RegExp(`^(${rows.map(({ name }) => pattern(name)).join("|")})(/mcse)?$`);
  expect(rowsOf(ROOT, "outputs/results.csv").filter(({ key }) => !known.test(key))).toEqual([]);
  const folder = await finishedProject();
  for (const { file, columns } of VARIABLES) {
    const { names } = fromArrow(readFileSync(join(folder, file.replace("MARKET", "A"))));
    const general = names.map((name) => name.replace(/^[^/]+\//, "MODEL/").replace(/\d+$/, "N"));
    expect([...new Set(general)].sort()).toEqual(Object.keys(columns).sort());
  }
});
