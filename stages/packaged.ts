import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const root = dirname(createRequire(import.meta.url).resolve("#package"));

/** The place of a file that ships with the package. */
export const packaged = (path: string): string => join(root, path);
