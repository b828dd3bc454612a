import { createRequire } from "node:module";

export const FONT_FAMILY = "DejaVu Sans";

/** The one font of every figure. It comes from a package, so that no system font can change the bytes. */
export const FONT_FILE = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
