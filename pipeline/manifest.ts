import type { Code } from "./code.ts";

export const MANIFEST_FORMAT = 1;

/** What a stage was made from, and what it made. It holds no time, host or absolute path. Files map to SHA-256. */
export interface Manifest {
  formatVersion: number;
  stage: string;
  seed: number | null;
  params: Record<string, unknown>;
  code: Code;
  sources: Record<string, string>;
  inputs: Record<string, string>;
  outputs: Record<string, string>;
  /** Each unit's cache key. */
  units: Record<string, string>;
}

export const manifestPath = (folder: string, stage: string): string => `${folder}/${stage}.json`;

/** Undefined if the text is not a whole manifest. */
export function parseManifest(text: string | undefined): Manifest | undefined {
  try {
    const manifest: Manifest = JSON.parse(text ?? "");
    const { params, code, sources, inputs, outputs, units } = manifest;
    const parts = [params, code.files, code.packages, sources, inputs, outputs, units];
    return parts.every((part) => part && typeof part === "object") ? manifest : undefined;
  } catch {
    return undefined;
  }
}

export interface Change {
  kind: "data" | "parameter" | "seed" | "code" | "package" | "input";
  name: string;
  /** Absent on the side that lacks it. */
  from?: unknown;
  to?: unknown;
}

function changed(kind: Change["kind"], from: unknown, to: unknown, name = ""): Change[] {
  const isRecord = (value: unknown): value is Record<string, unknown> =>
    typeof value === "object" && value !== null && !Array.isArray(value);
  if (!isRecord(from) || !isRecord(to))
    return JSON.stringify(from) === JSON.stringify(to) ? [] : [{ kind, name, from, to }];
  return [...new Set([...Object.keys(from), ...Object.keys(to)])].flatMap((key) =>
    changed(kind, from[key], to[key], name ? `${name}.${key}` : key),
  );
}

export const changesBetween = (a: Manifest, b: Manifest): Change[] => [
  ...changed("data", a.sources, b.sources),
  ...changed("parameter", a.params, b.params),
  ...changed("seed", a.seed, b.seed, "seed"),
  ...changed("code", a.code.files, b.code.files),
  ...changed("package", a.code.packages, b.code.packages),
  ...changed("input", a.inputs, b.inputs),
];

export function describeChange({ kind, name, from, to }: Change): string {
  const subject = kind === "seed" ? "seed" : `${kind} ${name}`;
  if (from === undefined || to === undefined) return `${subject} was ${to === undefined ? "removed" : "added"}`;
  const showsValues = kind === "parameter" || kind === "seed" || kind === "package";
  return showsValues
    ? `${subject} changed from ${JSON.stringify(from)} to ${JSON.stringify(to)}`
    : `${subject} changed`;
}
