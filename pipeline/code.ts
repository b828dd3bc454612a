import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { sha256, sortedByKey } from "./hash.ts";

/** Written by the build, in scripts/code-graph.js. */
export type CodeGraph = Record<string, { hash: string; imports: string[]; packages: string[] }>;

/** The code behind some tasks: every module that they import, however deep, and the version of every package. */
export interface Code {
  hash: string;
  files: Record<string, string>;
  packages: Record<string, string>;
}

export type CodeOf = (tasks: string[]) => Code;

const require = createRequire(import.meta.url);

/** Found by folder, because many packages do not export their package.json. */
export function packageFolder(name: string): string {
  const folder = require.resolve
    .paths(name)
    ?.map((base) => join(base, name))
    .find((path) => existsSync(path));
  if (!folder) throw new Error(`The package ${name} is not installed. Run npm ci.`);
  return folder;
}

const installedVersion = (name: string): string =>
  JSON.parse(readFileSync(join(packageFolder(name), "package.json"), "utf8")).version;

function remembered<T>(f: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => known.get(key) ?? (known.set(key, f(key)).get(key) as T);
}

export function codeReader(graph: CodeGraph, versionOf = installedVersion): CodeOf {
  const version = remembered(versionOf);
  const closure = remembered((tasks): Code => {
    const reached = new Set(tasks.split("\n").filter(Boolean));
    for (const file of reached) for (const imported of graph[file].imports) reached.add(imported);
    const files = sortedByKey([...reached].map((file) => [file, graph[file].hash.slice(0, 16)] as const));
    const packages = sortedByKey(
      [...reached].flatMap((file) => graph[file].packages).map((name) => [name, version(name)] as const),
    );
    return { hash: sha256(JSON.stringify([files, packages])), files, packages };
  });
  return (tasks) => closure([...new Set(tasks)].join("\n"));
}
