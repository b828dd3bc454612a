import { existsSync, realpathSync } from "node:fs";
import { UsageError } from "../pipeline/errors.ts";

/** Refuses to write over a file that was read. */
export function demandSpared(read: string[], written: string[], flag: string): void {
  const real = new Set(read.filter((path) => existsSync(path)).map((path) => realpathSync(path)));
  const clash = written.find((path) => existsSync(path) && real.has(realpathSync(path)));
  if (clash) throw new UsageError(`${flag} would write over ${clash}, the file that was read. Choose another place.`);
}
