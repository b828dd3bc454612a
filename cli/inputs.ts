// The files that a command's arguments stand for. Windows shells expand no pattern, so it is done here.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { UsageError } from "../pipeline/errors.ts";
import { tell } from "./terminal.ts";

const NOT_TABLES = /^(readme|licen[cs]e)|\.(md|html?|pdf|docx?|png|jpe?g|svg|py|r|ipynb|sh|ya?ml|log|ini)$/i;
/** Hidden files, and the locks that Excel leaves beside an open workbook. */
const HIDDEN = /^(\.|~\$|thumbs\.db$)/i;

const statOf = (path: string) => (existsSync(path) ? statSync(path) : undefined);

function filesInFolder(folder: string, isOurs: (path: string) => boolean): string[] {
  const names = readdirSync(folder).filter((name) => !HIDDEN.test(name));
  const isTable = (name: string): boolean =>
    !NOT_TABLES.test(name) && !statOf(join(folder, name))?.isDirectory() && !isOurs(join(folder, name));
  const passedOver = names.filter((name) => !isTable(name));
  if (passedOver.length > 0)
    tell(
      `Passed over in ${folder}: ${passedOver.sort().slice(0, 10).join(", ")}${passedOver.length > 10 ? ", …" : "."}`,
    );
  return names.filter(isTable).map((name) => join(folder, name));
}

/** Only * and ? are wild, as in every shell. Brackets are common in the names of downloads. */
async function filesMatching(pattern: string): Promise<string[]> {
  const { escapePath, glob } = await import("tinyglobby");
  const parts = (sep === "\\" ? pattern.replaceAll("\\", "/") : pattern).split(/([*?]+)/);
  const escaped = parts.map((part, i) => (i % 2 ? part : escapePath(part))).join("");
  return glob(escaped, { expandDirectories: false, absolute: /^([a-z]:)?[\\/]/i.test(pattern) });
}

/** A name that stands for nothing is kept, so that it fails in its turn. `ownFiles` are those of --save and the like. */
export async function expandFiles(given: string[], ownFiles: (string | undefined)[] = []): Promise<string[]> {
  const own = ownFiles.flatMap((path) => (path && statOf(path)) || []);
  const isOurs = (path: string): boolean =>
    own.some(({ ino, dev }) => statOf(path)?.ino === ino && statOf(path)?.dev === dev);
  const files: string[] = [];
  for (const name of given) {
    const found = statOf(name);
    const isPattern = !found && /[*?]/.test(name);
    const all = found?.isDirectory() ? filesInFolder(name, isOurs) : isPattern ? await filesMatching(name) : [name];
    if (all.length === 0 && found) throw new UsageError(`${name}: it is a folder with no file of data in it.`);
    for (const file of all.length > 0 ? all.sort() : [name]) files.push(file);
  }
  return [...new Set(files)];
}

export async function expandToOne(given: string[], command: string): Promise<string> {
  const files = await expandFiles(given);
  if (files.length === 1) return files[0];
  const what = given.length === 1 ? `${given[0]} ${statOf(given[0]) ? "is a folder of" : "stands for"}` : "These are";
  throw new UsageError(
    `${what} ${files.length} files, and psf ${command} takes one. psf forecast takes many, and so does a backtest with --positions.`,
  );
}
