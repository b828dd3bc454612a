import { createRequire } from "node:module";

/** The one font of every figure. The build copies it from a package, so that no system font can change the bytes. */
export const FONT_FILE = createRequire(import.meta.url).resolve("#font");
