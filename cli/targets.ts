// The files that the analyst's commands write. Each is checked before the work, and replaces only its own kind.
import { randomUUID } from "node:crypto";
import {
  closeSync,
  existsSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileTrouble, UsageError } from "../pipeline/errors.ts";
import { writeAtomically } from "../pipeline/files.ts";

/** A kind of file that we write, and how one begins. */
export interface FileKind {
  name: string;
  opening: RegExp;
}

export interface Target {
  path: string;
  write(contents: Parameters<typeof writeAtomically>[1]): string;
}

const OPENING_BYTES = 1 << 16;
const MOST_LINKS = 40;

function openingOf(path: string): string {
  const [file, bytes] = [openSync(path, "r"), Buffer.alloc(OPENING_BYTES)];
  try {
    return bytes.toString("utf8", 0, readSync(file, bytes)).replace(/^\ufeff/, "");
  } finally {
    closeSync(file);
  }
}

/** Where a chain of symbolic links ends, even if nothing is there yet. */
function linkedPath(path: string): string {
  let end = resolve(path);
  for (let i = 0; i < MOST_LINKS && lstatSync(end, { throwIfNoEntry: false })?.isSymbolicLink(); i++) {
    end = resolve(realpathSync(dirname(end)), readlinkSync(end));
  }
  return end;
}

function tryWritingBeside(path: string): void {
  let folder = dirname(path);
  while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  const trial = join(folder, `.${randomUUID()}.tmp`);
  closeSync(openSync(trial, "wx"));
  rmSync(trial);
}

function obstacleTo(path: string, kind: FileKind, inputs: string[]): string | undefined {
  if (path === "" || path === "-" || /[\\/]$/.test(path)) return `needs the name of a file, and "${path}" is none.`;
  const found = statSync(path, { throwIfNoEntry: false });
  if (found) {
    const isInput = (input: string): boolean => existsSync(input) && realpathSync(input) === realpathSync(path);
    if (!found.isFile())
      return `cannot write ${path}: it is ${found.isDirectory() ? "a folder" : "not an ordinary file"}.`;
    if (inputs.some(isInput)) return `would write over ${path}, a file that is being read. Choose another place.`;
    if (found.size > 0 && !kind.opening.test(openingOf(path))) {
      return `would write over ${path}, which is not ${kind.name}. Nothing was changed. Choose another place, or remove that file.`;
    }
    if (!(found.mode & 0o222)) return `cannot write ${path}: it is read-only.`;
  }
  tryWritingBeside(linkedPath(path));
  return undefined;
}

/** A signal is then handled between writes, so that it cannot leave a draft behind. */
function finishWritesOnSignal(): void {
  for (const [signal, status] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
    if (process.listenerCount(signal) === 0) process.on(signal, () => process.exit(status));
  }
}

/** Throws unless `path` can be written with nothing lost. `inputs` are the files that the command reads. */
export function claimTarget(flag: string, path: string, kind: FileKind, inputs: string[] = []): Target {
  const check = (): void => {
    let obstacle: string | undefined;
    try {
      obstacle = obstacleTo(path, kind, inputs);
    } catch (error) {
      obstacle = `cannot write ${path}: ${fileTrouble(error) ?? (error as Error).message}.`;
    }
    if (obstacle) throw new UsageError(`${flag} ${obstacle}`);
  };
  check();
  return {
    path,
    write(contents) {
      check();
      finishWritesOnSignal();
      const real = linkedPath(path);
      writeAtomically(real, contents, dirname(real), statSync(real, { throwIfNoEntry: false })?.mode);
      return path;
    },
  };
}

/** The same for the files of `--out`, by their names in the folder. */
export function claimFolder<Name extends string>(
  folder: string,
  kinds: Record<Name, FileKind>,
  inputs: string[],
): Record<Name, Target> {
  if (folder === "") throw new UsageError("--out needs the name of a folder.");
  const targets = Object.entries<FileKind>(kinds).map(([name, kind]) => [
    name,
    claimTarget("--out", join(folder, name), kind, inputs),
  ]);
  return Object.fromEntries(targets);
}
