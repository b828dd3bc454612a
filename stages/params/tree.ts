export type Tree = Record<string, unknown>;

export const isTree = (value: unknown): value is Tree =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const valueAt = (tree: unknown, path: string[]): unknown =>
  path.reduce(
    (node, key) => (typeof node === "object" && node && Object.hasOwn(node, key) ? (node as Tree)[key] : undefined),
    tree,
  );

/** The entries at these dotted paths, nested as they are in the tree. */
export function picked(tree: unknown, paths: readonly string[]): Tree {
  const result: Tree = {};
  for (const path of paths) {
    const steps = path.split(".");
    let parent = result;
    for (const step of steps.slice(0, -1)) {
      parent[step] ??= {};
      parent = parent[step] as Tree;
    }
    parent[steps[steps.length - 1]] = valueAt(tree, steps);
  }
  return result;
}

/** Every value that is not itself a tree, under its dotted path. */
export const leaves = (tree: unknown, path = ""): [string, unknown][] =>
  isTree(tree)
    ? Object.entries(tree).flatMap(([key, value]) => leaves(value, path ? `${path}.${key}` : key))
    : [[path, tree]];
