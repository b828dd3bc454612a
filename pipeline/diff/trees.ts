// The files of one version of a project, in a folder or in a git commit.
import { join } from "node:path";
import { UsageError } from "../errors.ts";
import { namesIn, readIfPresent } from "../files.ts";

export interface Tree {
  read(path: string): Promise<string | undefined>;
  list(folder: string): Promise<string[]>;
}

export const folderTree = (root: string): Tree => ({
  read: async (path) => readIfPresent(join(root, path))?.toString(),
  list: async (folder) => namesIn(join(root, folder)),
});

/** Gives git's output, or undefined if it fails. zx is slow to load, so only a git ref pays for it. */
async function gitIn(cwd: string): Promise<(...args: string[]) => Promise<string | undefined>> {
  const { $, quotePowerShell, which } = await import("zx");
  if (!(await which("git", { nothrow: true })))
    throw new UsageError("Comparing a git ref needs git. Install it, or name a folder.");
  // zx's default is bash, which Windows and small containers lack.
  const shell =
    process.platform === "win32"
      ? { shell: "powershell.exe", postfix: "; exit $LastExitCode", quote: quotePowerShell }
      : { shell: "sh", quote: (word: string): string => `'${word.replaceAll("'", "'\\''")}'` };
  const run = $({ ...shell, prefix: "", cwd, quiet: true, nothrow: true });
  return async (...args) => {
    const { ok, stdout } = await run`git ${args}`;
    return ok ? stdout : undefined;
  };
}

export async function gitTree(cwd: string, ref: string): Promise<Tree> {
  const git = await gitIn(cwd);
  const commit = (await git("rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`))?.trim();
  if (!commit) {
    const isRepository = await git("rev-parse", "--git-dir");
    const where = isRepository ? "a git ref of this repository" : "a git ref, as this is not a git repository";
    throw new UsageError(`"${ref}" is not a folder, and not ${where}.`);
  }
  return {
    read: (path) => git("cat-file", "blob", `${commit}:./${path}`),
    async list(folder) {
      const paths = (await git("ls-tree", "--name-only", commit, `./${folder}/`)) ?? "";
      return paths.split("\n").map((path) => path.slice(folder.length + 1));
    },
  };
}
