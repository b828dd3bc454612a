// What the build says of the packages that it takes in: their licences, and their versions for the cache keys.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { INLINED, ROOT } from "./freshness.js";

/** @param {string[]} inputs the files that went into the bundles */
export function noticesOf(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map((path) => {
    const folder = join(ROOT, path.replace(/^\(disabled\):/, ""));
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
    return [`${name} ${version}${typeof license === "string" ? `, under ${license}` : ""}`, ...texts].join("\n\n");
  });
  return `proper-score-filters holds parts of these packages.\n\n${[...new Set(notices)].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

/** @returns {Promise<Record<string, [string, string][]>>} */
export async function inlinedVersions() {
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, "pipeline/packages.ts")],
    format: "esm",
    write: false,
  });
  const { installedVersions } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  const versionsOf = installedVersions((/** @type {string} */ name) => join(ROOT, "node_modules", name));
  return Object.fromEntries(INLINED.map((name) => [name, versionsOf(name)]));
}
