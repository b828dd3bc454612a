import { join } from "node:path";
import { plural } from "../exhibits/wording.ts";
import { sweep } from "../pipeline/cache.ts";
import { namesIn, readIfPresent } from "../pipeline/files.ts";
import { lockWorkspace } from "../pipeline/lock.ts";
import { parseManifest } from "../pipeline/manifest.ts";
import { EXTENTS, foldersOf } from "../stages/study.ts";
import { cacheOf } from "./project.ts";
import { print, tell } from "./terminal.ts";

/** Downloads, outputs and manifests are never touched. */
export default async function clean(options: { all?: boolean; cache?: string }): Promise<number> {
  const root = process.cwd();
  const release = await lockWorkspace(root, () => tell("A run is under way in this folder. Waiting for it to finish."));
  const manifests = EXTENTS.map((extent) => join(root, foldersOf(extent).manifests))
    .flatMap((folder) => [folder, join(folder, "sweep")])
    .flatMap((folder) => namesIn(folder).map((name) => parseManifest(readIfPresent(join(folder, name))?.toString())));
  const inUse = options.all ? [] : manifests.flatMap((manifest) => Object.values(manifest?.units ?? {}));
  const { removed, bytes } = sweep(cacheOf(root, options.cache), new Set(inUse));
  release();
  print(`Removed ${plural(removed, "cached unit")}, ${(bytes / 1e6).toFixed(1)} MB.`);
  return 0;
}
