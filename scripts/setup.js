// Makes a fresh clone runnable: installs the locked packages if any is missing or is another version, and builds if the source changed.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./freshness.js";

/** @param {string} folder */
const packageIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** @type {Record<string, { version: string, optional?: boolean }>} */
const locked = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8")).packages;
const installed = Object.entries(locked).every(([path, { version, optional }]) => {
  const folder = join(ROOT, path);
  return path === "" || optional || (existsSync(join(folder, "package.json")) && packageIn(folder).version === version);
});
// npm's output goes to stderr, because stdout belongs to the results.
if (!installed) execSync("npm ci --include=dev", { cwd: ROOT, stdio: ["ignore", 2, 2] });
await import("./rebuild.js");
