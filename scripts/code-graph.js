import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { build } from "esbuild";
import { filesIn, ROOT, SOURCE_FOLDERS } from "./freshness.js";
import { KERNEL } from "./kernel.js";

/** @param {string | Uint8Array} data */
const sha256 = (data) => createHash("sha256").update(data).digest("hex");

/** @param {string} specifier */
const packageOf = (specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

/**
 * Each module's hash and imports, for the cache keys. The hash is of the module compiled without white space, so
 * comments, types and line endings do not count.
 * @returns {Promise<import("../pipeline/code.ts").CodeGraph>}
 */
export async function codeGraph() {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: filesIn(SOURCE_FOLDERS).filter((file) => !file.startsWith("lib/kernel/") && !file.endsWith(".d.ts")),
    outbase: ".",
    outdir: "graph",
    format: "esm",
    minifyWhitespace: true,
    legalComments: "none",
    ignoreAnnotations: true,
    write: false,
  });
  /** @type {import("../pipeline/code.ts").CodeGraph} */
  const graph = { "lib/kernel": { hash: sha256(readFileSync(KERNEL)), imports: [], packages: [] } };
  for (const { path, text } of outputFiles) {
    const file = path.slice(`${ROOT}graph/`.length).replaceAll("\\", "/").replace(/\.js$/, ".ts");
    const specifiers = [...text.matchAll(/(?:\bfrom|\bimport\(?|\brequire\(|\.resolve\()"([#@.\w][\w@:./-]*)"/g)];
    const names = [...new Set(specifiers.map((match) => match[1]))];
    const imports = names.filter((name) => name.startsWith(".")).map((name) => posix.join(posix.dirname(file), name));
    if (names.includes("#kernel")) imports.push("lib/kernel");
    const packages = names.filter((name) => /^[@\w]/.test(name) && !isBuiltin(name)).map(packageOf);
    if (names.includes("#font")) packages.push("dejavu-fonts-ttf");
    graph[file] = { hash: sha256(text), imports, packages };
  }
  // The list of tasks is in every key, but the tasks that it lists are not.
  graph["stages/tasks.ts"].imports = [];
  return graph;
}
