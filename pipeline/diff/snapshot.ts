import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { UsageError } from "../errors.ts";
import { MANIFEST_FORMAT, type Manifest, parseManifest } from "../manifest.ts";
import { folderTree, gitTree, type Tree } from "./trees.ts";

/** One version's results and manifests. */
export interface Snapshot {
  label: string;
  /** As written, so that a value that is no number can still be compared. */
  results: Map<string, string>;
  /** The results of opt-in stages, each in a folder of its name. */
  optional: Map<string, Map<string, string>>;
  /** The exhibit of each key that the paper prints. */
  exhibits: Map<string, string>;
  manifests: Map<string, Manifest>;
}

const OPTIONAL_FORMAT = 1;

function rowsOf(text: string, where: string): string[][] {
  try {
    return parse(text, { bom: true, skip_empty_lines: true });
  } catch (error) {
    throw new UsageError(`${where} is damaged: ${(error as Error).message}`);
  }
}

async function readManifests(tree: Tree, folder: string, name: string): Promise<Map<string, Manifest>> {
  const files = (await tree.list(folder)).filter((file) => file.endsWith(".json"));
  const texts = await Promise.all(files.map((file) => tree.read(`${folder}/${file}`)));
  const manifests = texts.flatMap((text) => parseManifest(text) ?? []);
  const later = manifests.find(({ formatVersion }) => formatVersion > MANIFEST_FORMAT);
  if (later) {
    throw new UsageError(
      `"${name}" was made by a later psf (manifest format ${later.formatVersion}). Upgrade to compare it.`,
    );
  }
  return new Map(manifests.map((manifest) => [manifest.stage, manifest]));
}

/** `name` is a project folder or a git ref. Its results are those of the first of the `extents` that it has. */
export async function readSnapshot(
  cwd: string,
  name: string,
  extents: readonly string[],
  optional: string[],
): Promise<Snapshot> {
  const folder = resolve(cwd, name);
  const isFolder = existsSync(folder) && statSync(folder).isDirectory();
  const tree = isFolder ? folderTree(folder) : await gitTree(cwd, name);
  const suffixes = extents.map((extent) => (extent === "complete" ? "" : `/${extent}`));
  const listings = await Promise.all(suffixes.map((end) => tree.list(`outputs${end}`)));
  const suffix = suffixes.find((_, i) => listings[i].includes("results.csv"));
  if (suffix === undefined) throw new UsageError(`"${name}" has no outputs${suffixes[0]}/results.csv to compare.`);

  const table = async (file: string): Promise<string[][]> =>
    rowsOf((await tree.read(`outputs${suffix}/${file}`)) ?? "", `${file} of "${name}"`);
  const resultsIn = async (file: string): Promise<Map<string, string>> => {
    const [header, ...rows] = await table(file);
    if (String(header).replace(/^variant,/, "") !== "key,value")
      throw new UsageError(`${file} of "${name}" does not begin with "key,value".`);
    return new Map(rows.map((row) => [row.slice(0, -1).join("/"), row[row.length - 1]]));
  };
  const extras: Snapshot["optional"] = new Map();
  for (const part of optional) {
    if (!(await tree.list(`outputs${suffix}/${part}`)).includes("results.csv")) continue;
    const [, version = 1] =
      /"formatVersion": *(\d+)/.exec((await tree.read(`outputs${suffix}/${part}/metrics.json`)) ?? "") ?? [];
    if (Number(version) > OPTIONAL_FORMAT)
      throw new UsageError(`"${name}" has results of ${part} from a later psf. Upgrade to compare them.`);
    extras.set(part, await resultsIn(`${part}/results.csv`));
  }
  return {
    label: `${name}${suffix && ` (${suffix.slice(1)})`}`,
    results: await resultsIn("results.csv"),
    optional: extras,
    exhibits: new Map((await table("verify.csv")).map(([exhibit, key]) => [key, exhibit])),
    manifests: await readManifests(tree, `manifests${suffix}`, name),
  };
}
