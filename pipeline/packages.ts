// The installed packages, and all that each depends on.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";

/** A package and its dependencies, however indirect, each with its version. */
export type VersionsOf = (name: string) => [name: string, version: string][];

/** Found by folder, because many packages do not export their package.json. */
export function packageFolder(name: string): string {
  const bases = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const folder = bases.map((base) => join(base, name)).find((path) => existsSync(path));
  if (!folder) throw new Error(`The package ${name} is not installed. Run npm ci.`);
  return folder;
}

/** Where Node would find `name` from a package's folder. */
function nearest(from: string, name: string): string | undefined {
  const folder = join(from, "node_modules", name);
  if (basename(from) !== "node_modules" && existsSync(folder)) return folder;
  return dirname(from) === from ? undefined : nearest(dirname(from), name);
}

interface Installed {
  name: string;
  version: string;
  needs: string[];
}

/** Optional dependencies are left out: they are one platform's binaries, which their parent's version pins. */
function readPackage(folder: string): Installed {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const names = Object.keys(manifest.dependencies ?? {}).filter((name) => !name.startsWith("@types/"));
  const required = names.filter((name) => !manifest.optionalDependencies?.[name]);
  return {
    name: manifest.name,
    version: manifest.version,
    needs: required.flatMap((name) => nearest(folder, name) ?? []),
  };
}

export function installedVersions(folderOf = packageFolder): VersionsOf {
  const known = new Map<string, Installed>();
  return (name) => {
    const reached = new Set([realpathSync.native(folderOf(name))]);
    const versions: ReturnType<VersionsOf> = [];
    for (const folder of reached) {
      const installed = known.get(folder) ?? readPackage(folder);
      known.set(folder, installed);
      versions.push([installed.name, installed.version]);
      for (const need of installed.needs) reached.add(need);
    }
    return versions;
  };
}
