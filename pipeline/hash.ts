import { createHash } from "node:crypto";

export const sha256 = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");

/** JSON that keeps infinities, as YAML spells them. Plain JSON would turn them all into null. */
export const toJson = (value: unknown, indent?: number): string =>
  JSON.stringify(value, (_, item) => (item === Infinity ? ".inf" : item === -Infinity ? "-.inf" : item), indent);

/** In code-point order, which no locale changes. */
export const sortedByKey = <T>(entries: Iterable<readonly [string, T]>): Record<string, T> =>
  Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : Number(a > b))));

export const mapValues = <T, U>(record: Record<string, T>, f: (value: T, key: string) => U): Record<string, U> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, f(value, key)]));
