// From a path or bytes to a file's layout, and errors that name the file.
import { demand, InputError } from "../errors.ts";
import { bytesAt, TOO_LARGE } from "./formats/bytes.ts";
import { gridOf } from "./formats/detect.ts";
import type { Refuse } from "./options.ts";
import { type Grid, LIMITS, type ReadOptions } from "./series.ts";
import { findLayout, type Layout } from "./table/layout.ts";

export type Source = string | Uint8Array;

export const refuseOutright: Refuse = (message) => demand(false, `${message} Leave it out.`);

export async function gridAt(source: Source, options: ReadOptions, refuse = refuseOutright): Promise<Grid> {
  demand(
    typeof source === "string" || source instanceof Uint8Array,
    "it must be a path, or a file's bytes as a Uint8Array.",
  );
  const bytes =
    typeof source === "string"
      ? await bytesAt(source)
      : Buffer.from(source.buffer, source.byteOffset, source.byteLength);
  demand(bytes.length <= LIMITS.bytes, TOO_LARGE);
  return gridOf(bytes, options, refuse);
}

export const layoutOf = async (source: Source, options: ReadOptions, refuse: Refuse): Promise<Layout> =>
  findLayout(await gridAt(source, options, refuse), options);

const FILE_TROUBLES: Record<string, string> = {
  ENOENT: "there is no such file.",
  ENOTDIR: "there is no such file.",
  ENAMETOOLONG: "there is no such file. To read text that you already have, pass its bytes.",
  ERR_INVALID_ARG_VALUE: "there is no such file.",
  EISDIR: "it is a folder, not a file.",
  EACCES: "it may not be read.",
  ELOOP: "it is a link that leads round in a circle.",
};

/** The error with the file's name before it. A damaged file can fail anywhere in the packages that decode it. */
export function named(name: string, error: unknown): InputError {
  const { message, code = "" } = error as NodeJS.ErrnoException;
  const problem = error instanceof InputError ? message : (FILE_TROUBLES[code] ?? `it cannot be read (${message}).`);
  return new InputError(`${name}${problem.startsWith("line ") ? "," : ":"} ${problem}`, { cause: error });
}

export const oneLine = (name: string): string => name.replace(/\s*[\r\n]\s*/g, " ");

export const nameOfSource = (source: Source): string =>
  typeof source !== "string" ? "the data" : source === "-" ? "standard input" : oneLine(source);
