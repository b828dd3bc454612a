import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { codeGraph } from "./code-graph.js";
import { INLINED, ROOT, STAMP, sourceHash } from "./freshness.js";
import { buildKernel } from "./kernel.js";

/** @param {string} path @param {string | Uint8Array} contents */
function replaceFile(path, contents) {
  const draft = join(ROOT, `dist/${process.pid}.tmp`);
  writeFileSync(draft, contents);
  renameSync(draft, path);
}

/** Builds everything that psf needs in order to run. Safe when several processes build at once. */
export async function bundle() {
  const stamp = sourceHash();
  await buildKernel();
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: {
      psf: "cli/main.ts",
      worker: "stages/worker.ts",
      "analyst-worker": "cli/analyst-worker.ts",
      index: "lib/index.ts",
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    alias: { yaml: "./node_modules/yaml/browser/index.js", "ml-matrix": "./node_modules/ml-matrix/src/index.js" },
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    write: false,
  });
  const chunks = join(ROOT, "dist/chunks");
  mkdirSync(chunks, { recursive: true });
  for (const { path, contents } of outputFiles) replaceFile(path, contents);
  const current = new Set(outputFiles.map(({ path }) => path));
  for (const name of readdirSync(chunks)) {
    if (!current.has(join(chunks, name))) rmSync(join(chunks, name), { force: true });
  }
  replaceFile(join(ROOT, "dist/code-graph.json"), JSON.stringify(await codeGraph()));
  replaceFile(STAMP, stamp);
}
