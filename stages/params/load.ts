import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parse } from "yaml";
import { UsageError } from "../../pipeline/errors.ts";
import { readIfPresent } from "../../pipeline/files.ts";
import { toJson } from "../../pipeline/hash.ts";
import { packaged } from "../packaged.ts";
import { type Params, paramsSchema } from "./schema.ts";
import { isTree, type Tree, valueAt } from "./tree.ts";

export interface ParamsOptions {
  params?: string;
  /** Each is key=value, with the value in YAML. */
  set?: string[];
  seed?: number;
}

const MARKETS = "panel.markets";
/** Each of these is one choice, so it replaces the packaged one and is not added to it. */
const REPLACED_WHOLE = [MARKETS, "sweep.single", "sweep.grid"];

export function parseYaml(text: string, where: string): unknown {
  try {
    return parse(text, { logLevel: "error" });
  } catch (error) {
    throw new UsageError(`${where} is not valid YAML: ${(error as Error).message.split("\n")[0].replace(/:$/, ".")}`);
  }
}

function merged(base: unknown, own: unknown, path = ""): unknown {
  if (!isTree(base) || !isTree(own) || REPLACED_WHOLE.includes(path)) return own;
  const over = Object.entries(own).map(([key, value]) => [
    key,
    merged(base[key], value, path ? `${path}.${key}` : key),
  ]);
  return { ...base, ...Object.fromEntries(over) };
}

function assign(params: Tree, setting: string): void {
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (!key) throw new UsageError(`--set takes key=value, such as model.nu=5, not "${setting}".`);
  setValue(params, key, parseYaml(text, `The value of --set ${key}`));
}

function setValue(params: Tree, key: string, value: unknown): void {
  const steps = key.startsWith(`${MARKETS}.`) ? ["panel", "markets", key.slice(MARKETS.length + 1)] : key.split(".");
  const parent = valueAt(params, steps.slice(0, -1));
  if (!isTree(parent)) throw new UsageError(`There is no parameter "${key}". params.yaml lists them all.`);
  Object.defineProperty(parent, steps[steps.length - 1], {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

function validated(tree: Tree, defaults: unknown): Params {
  const { data, error } = paramsSchema.safeParse(tree, { jitless: true });
  if (data) return data;
  const problems = error.issues.flatMap((issue) => {
    const path = issue.path.map(String);
    if (issue.code === "unrecognized_keys") {
      const known = Object.keys(valueAt(defaults, path) ?? {}).join(", ");
      return issue.keys.map((key) => `There is no parameter "${[...path, key].join(".")}". Beside it are: ${known}.`);
    }
    const value = valueAt(tree, path);
    const found = value === undefined ? "is missing" : `is ${toJson(value).slice(0, 80)}`;
    return `The parameter ${path.join(".")} ${found}: ${issue.message.replace(/^[\w ]+: /, "")}.`;
  });
  throw new UsageError(problems.join("\n"));
}

/** The packaged parameters, overlaid by the user's file, then by --set, then by --seed. */
export function loadParams(root: string, options: ParamsOptions = {}): Params {
  const read = (path: string, name: string): unknown => {
    const text = readIfPresent(path)?.toString();
    if (text === undefined) throw new UsageError(`There is no parameter file ${name}.`);
    const tree = parseYaml(text, name) ?? {};
    if (!isTree(tree)) throw new UsageError(`${name} must hold entries such as "seed: 1".`);
    return tree;
  };
  const [standard, name] = [packaged("params.yaml"), options.params ?? "params.yaml"];
  const defaults = read(standard, "params.yaml");
  const own = resolve(root, name);
  const hasOwn = own !== standard && (options.params !== undefined || existsSync(own));
  const params = structuredClone(hasOwn ? merged(defaults, read(own, name)) : defaults) as Tree;
  for (const setting of options.set ?? []) assign(params, setting);
  if (options.seed !== undefined) params.seed = options.seed;
  // JavaScript gives this name a meaning of its own, and the schema would drop it without a word.
  if (valueAt(params, ["panel", "markets", "__proto__"]) !== undefined) {
    throw new UsageError('A market in panel.markets cannot be named "__proto__". Choose another name.');
  }
  return validated(params, defaults);
}

/** The parameters as `--set` would leave them. */
export function withChanges(base: Params, changes: Tree): Params {
  const params = structuredClone(base);
  for (const [key, value] of Object.entries(changes)) setValue(params, key, structuredClone(value));
  return validated(params, base);
}
