import { randomUUID } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { writing } from "./errors.ts";

/** The folder in a workspace for the lock, the drafts and the default cache. */
export const STATE = ".psf";

/** Undefined if there is no such file. */
export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "EISDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** On Windows a virus scanner or an indexer can hold a file for a moment. These waits add up to about a second. */
function renamePatiently(from: string, to: string): void {
  for (let wait = 4; ; wait *= 2) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (wait > 512 || !["EPERM", "EBUSY", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? ""))
        throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
}

/** Writes a draft in `drafts` and renames it, so that `path` is whole or untouched however the process ends. */
export function writeAtomically(path: string, data: string | Uint8Array | Generator<string>, drafts: string): void {
  const draft = join(drafts, `.${randomUUID()}.tmp`);
  writing(path, () => {
    mkdirSync(drafts, { recursive: true });
    mkdirSync(dirname(path), { recursive: true });
    try {
      for (const part of typeof data === "string" || data instanceof Uint8Array ? [data] : data)
        appendFileSync(draft, part);
      renamePatiently(draft, path);
    } catch (error) {
      rmSync(draft, { force: true });
      // A rename cannot cross file systems.
      if ((error as NodeJS.ErrnoException).code !== "EXDEV") throw error;
      writeAtomically(path, data, dirname(path));
    }
  });
}

/** Removes every file under `folder` that is not to be kept, and the folders that this empties. Links are not followed. */
export function prune(folder: string, keep: Set<string>): boolean {
  let holdsKept = false;
  for (const entry of existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []) {
    const path = join(folder, entry.name);
    if (keep.has(path) || (entry.isDirectory() && prune(path, keep))) holdsKept = true;
    else writing(path, () => rmSync(path, { recursive: true, force: true }));
  }
  return holdsKept;
}
