// Reading from a path is all that the library needs Node for.
import { demand } from "../../errors.ts";
import { LIMITS } from "../series.ts";

export const TOO_LARGE = `it is larger than ${LIMITS.bytes / 1e6} MB, which is the limit.`;

/** A bundler cannot see through the variable, and so leaves the module to Node. */
async function fileSystem(): Promise<typeof import("node:fs")> {
  demand(
    typeof process === "object" && Boolean(process.versions?.node),
    "a path can be read only in Node. Pass the file's bytes.",
  );
  const name = "node:fs";
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}

/** The bytes of a file, or of standard input for "-", up to the limit. */
export async function bytesAt(path: string): Promise<Buffer> {
  const { createReadStream, promises } = await fileSystem();
  if (path !== "-") demand((await promises.stat(path)).size <= LIMITS.bytes, TOO_LARGE);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 1 << 22 })) {
    size += chunk.length;
    demand(size <= LIMITS.bytes, TOO_LARGE);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
