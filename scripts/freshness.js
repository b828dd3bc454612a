import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const SOURCE_FOLDERS = ["cli", "stages", "exhibits", "pipeline", "lib"];
export const STAMP = join(ROOT, "dist/source.sha256");

/** @param {string[]} folders @returns {string[]} their files, relative to the root and with forward slashes */
export const filesIn = (folders) =>
  folders
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((file) => `${folder}/${file}`),
    )
    .filter((file) => /\.[jt]s$/.test(file))
    .map((file) => file.replaceAll("\\", "/"))
    .sort();

/** @param {string[]} files */
export function hashFiles(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(readFileSync(join(ROOT, file)));
  return hash.digest("hex");
}

/** These are on the path of every run, and load several times faster as one file than as hundreds. */
export const INLINED = ["zod", "yaml", "@uwdata/flechette", "ml-matrix", "csv-parse", "arquero", "@noble/hashes"];

/** What is built into dist/ or builds it. A change to one of them, or to what it needs, calls for a new build. */
function toolchain() {
  const manifests = new Set(
    [...INLINED, "esbuild", "assemblyscript"].map((name) => `node_modules/${name}/package.json`),
  );
  for (const manifest of manifests) {
    if (!existsSync(join(ROOT, manifest))) manifests.delete(manifest);
    else {
      const { dependencies = {} } = JSON.parse(readFileSync(join(ROOT, manifest), "utf8"));
      for (const name of Object.keys(dependencies)) manifests.add(`node_modules/${name}/package.json`);
    }
  }
  return [...manifests];
}

export const sourceHash = () => hashFiles([...filesIn([...SOURCE_FOLDERS, "scripts"]), "package.json", ...toolchain()]);

/** @param {string} file @param {string} expected */
export const stampHolds = (file, expected) => existsSync(file) && readFileSync(file, "utf8") === expected;
