import { sha256, sortedByKey } from "./hash.ts";
import { installedVersions, type VersionsOf } from "./packages.ts";

/** Written by the build, in scripts/code-graph.js. */
export type CodeGraph = Record<string, { hash: string; imports: string[]; packages: string[] }>;

/** The code behind some tasks: every module and every package that they reach, however deep. */
export interface Code {
  hash: string;
  files: Record<string, string>;
  packages: Record<string, string>;
}

export type CodeOf = (tasks: string[]) => Code;

function memoize<T>(f: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, f(key));
    return known.get(key) as T;
  };
}

/** A package that is installed twice lists both its versions. */
function byName(versions: ReturnType<VersionsOf>): Record<string, string> {
  const found = new Map<string, Set<string>>();
  for (const [name, version] of versions) found.set(name, (found.get(name) ?? new Set<string>()).add(version));
  return sortedByKey([...found].map(([name, all]) => [name, [...all].sort().join(", ")] as const));
}

/** `runner` is the module that loads and runs every task, so it is part of the code of each. */
export function codeReader(graph: CodeGraph, runner: string, versionsOf = installedVersions()): CodeOf {
  const versions = memoize(versionsOf);
  const closure = memoize((tasks): Code => {
    const reached = new Set([runner, ...tasks.split("\n").filter(Boolean)]);
    for (const file of reached) for (const imported of graph[file].imports) reached.add(imported);
    const files = sortedByKey([...reached].map((file) => [file, graph[file].hash.slice(0, 16)] as const));
    const imported = new Set([...reached].flatMap((file) => graph[file].packages));
    const packages = byName([...imported].flatMap((name) => versions(name)));
    return { hash: sha256(JSON.stringify([files, packages])), files, packages };
  });
  return (tasks) => closure([...new Set(tasks)].join("\n"));
}
