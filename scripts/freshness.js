import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const SOURCE_FOLDERS = ["cli", "stages", "exhibits", "pipeline", "lib", "web"];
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

/** These are built into dist/, so a user's install does not hold them again. */
export const INLINED = [
  "@e965/xlsx",
  "@noble/hashes",
  "@uwdata/flechette",
  "arquero",
  "chardet",
  "csv-parse",
  "dejavu-fonts-ttf",
  "fastest-levenshtein",
  "fflate",
  "hyparquet",
  "hyparquet-compressors",
  "iconv-lite",
  "ml-matrix",
  "seedrandom",
  "vega",
  "vega-lite",
  "yaml",
  "zod",
];

/** A change to a package that is built in, or that builds, calls for a new build. */
const INSTALLED = ["package.json", "package-lock.json", ...INLINED.map((name) => `node_modules/${name}/package.json`)];

export const sourceHash = () =>
  hashFiles([...filesIn([...SOURCE_FOLDERS, "scripts"]), ...INSTALLED.filter((file) => existsSync(join(ROOT, file)))]);

/** @param {string} file @param {string} expected */
export const stampHolds = (file, expected) => existsSync(file) && readFileSync(file, "utf8") === expected;
