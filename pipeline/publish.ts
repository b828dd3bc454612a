// The workspace is a copy of what the cache holds. A file that differs from its hash is simply copied again.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { loadOutput } from "./cache.ts";
import { writing } from "./errors.ts";
import { glanceAt, prune, STATE, writeAtomically } from "./files.ts";
import type { Stage, Workspace } from "./graph.ts";
import { sha256 } from "./hash.ts";
import type { Ledger } from "./ledger.ts";
import { manifestPath } from "./manifest.ts";

export const draftsOf = (root: string): string => join(root, STATE, "drafts");

interface Copy {
  path: string;
  contents(): string | Uint8Array;
}

/** The files of a finished stage that are missing from the workspace or wrong there, with its manifest last. */
export function outdatedFiles(stage: Stage, ledger: Ledger, { root, cache, manifests }: Workspace): Copy[] {
  const holds = (path: string, hash: string): boolean => {
    const bytes = glanceAt(join(root, path));
    return bytes !== undefined && sha256(bytes) === hash;
  };
  const copies = stage.units.flatMap((unit) => {
    const entry = ledger.entryOf(unit);
    return Object.entries(unit.outputs).flatMap(([name, path]): Copy[] =>
      entry && !holds(path, entry.outputs[name].hash)
        ? [{ path, contents: () => loadOutput(cache, entry.key, name) }]
        : [],
    );
  });
  const path = manifestPath(manifests, stage.name);
  const manifest = ledger.seal(stage, path);
  return holds(path, sha256(manifest)) ? copies : [...copies, { path, contents: () => manifest }];
}

export function publish(stage: Stage, ledger: Ledger, workspace: Workspace): void {
  const { root } = workspace;
  for (const { path, contents } of outdatedFiles(stage, ledger, workspace))
    writeAtomically(join(root, path), contents(), draftsOf(root));
  const current = new Set(stage.units.flatMap((unit) => Object.values(unit.outputs).map((path) => join(root, path))));
  for (const folder of stage.owns) prune(join(root, folder), current);
}

/** Removes what unfinished units made in an earlier run, so that it cannot be taken for their result. */
export function withdraw(stage: Stage, ledger: Ledger, { root }: Workspace): void {
  const stale = stage.units.filter((unit) => !ledger.entryOf(unit)).flatMap((unit) => Object.values(unit.outputs));
  for (const path of stale.filter((path) => stage.owns.some((folder) => path.startsWith(`${folder}/`)))) {
    writing(path, () => rmSync(join(root, path), { force: true }));
  }
}
