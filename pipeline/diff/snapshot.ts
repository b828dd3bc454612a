import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { UsageError } from "../errors.ts";
import { namesIn, readIfPresent } from "../files.ts";
import { MANIFEST_FORMAT, type Manifest, parseManifest } from "../manifest.ts";

/** One version's results and manifests. */
export interface Snapshot {
  label: string;
  /** As written, so that a value that is no number can still be compared. */
  results: Map<string, string>;
  /** The exhibit of each key that the paper prints. */
  exhibits: Map<string, string>;
  manifests: Map<string, Manifest>;
}

interface Tree {
  read(path: string): string | undefined;
  list(folder: string): string[];
}

const folderTree = (root: string): Tree => ({
  read: (path) => readIfPresent(join(root, path))?.toString(),
  list: (folder) => namesIn(join(root, folder)),
});

function gitTree(cwd: string, ref: string): Tree {
  const git = (...args: string[]): string | undefined => {
    const { status, stdout } = spawnSync("git", args, { cwd, encoding: "utf8", maxBuffer: 1 << 30 });
    return status === 0 ? stdout : undefined;
  };
  const commit = git("rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`)?.trim();
  if (!commit) {
    const where = git("rev-parse", "--git-dir")
      ? "a git ref of this repository"
      : "a git ref, as this is not a git repository";
    throw new UsageError(`"${ref}" is not a folder, and not ${where}.`);
  }
  return {
    read: (path) => git("cat-file", "blob", `${commit}:./${path}`),
    list: (folder) =>
      (git("ls-tree", "--name-only", commit, `./${folder}/`) ?? "")
        .split("\n")
        .map((path) => path.slice(folder.length + 1)),
  };
}

function rowsOf(text: string, where: string): string[][] {
  try {
    return parse(text, { bom: true, skip_empty_lines: true });
  } catch (error) {
    throw new UsageError(`${where} is damaged: ${(error as Error).message}`);
  }
}

/** `name` is a project folder or a git ref. A project with no complete results is read through its sample ones. */
export function readSnapshot(cwd: string, name: string, sample = false): Snapshot {
  const folder = resolve(cwd, name);
  const isFolder = existsSync(folder) && statSync(folder).isDirectory();
  const tree = isFolder ? folderTree(folder) : gitTree(cwd, name);
  const suffix = (sample ? ["/sample"] : ["", "/sample"]).find((end) =>
    tree.list(`outputs${end}`).includes("results.csv"),
  );
  if (suffix === undefined)
    throw new UsageError(`"${name}" has no outputs/${sample ? "sample/" : ""}results.csv to compare.`);

  const table = (file: string): string[][] =>
    rowsOf(tree.read(`outputs${suffix}/${file}`) ?? "", `${file} of "${name}"`);
  const [header, ...results] = table("results.csv");
  if (String(header) !== "key,value") throw new UsageError(`results.csv of "${name}" does not begin with "key,value".`);
  const manifests = new Map<string, Manifest>();
  for (const file of tree.list(`manifests${suffix}`).filter((file) => file.endsWith(".json"))) {
    const manifest = parseManifest(tree.read(`manifests${suffix}/${file}`));
    if (manifest && manifest.formatVersion > MANIFEST_FORMAT) {
      throw new UsageError(
        `"${name}" was made by a later psf (manifest format ${manifest.formatVersion}). Upgrade to compare it.`,
      );
    }
    if (manifest) manifests.set(manifest.stage, manifest);
  }
  return {
    label: `${name}${suffix && " (sample)"}`,
    results: new Map(results.map(([key, value]) => [key, value])),
    exhibits: new Map(table("verify.csv").map(([exhibit, key]) => [key, exhibit])),
    manifests,
  };
}
