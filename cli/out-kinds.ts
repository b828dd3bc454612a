// How each file of `--out` is known to be one of ours. It loads no chart, so the check costs nothing.
import type { FileKind } from "./targets.ts";

export const REPORT_FILES = {
  "forecasts.csv": { name: "a file of daily forecasts", opening: /^(date|day),return,[^,\n]* variance,[^,\n]* var 0/ },
  "report.html": { name: "a report on a series", opening: /<p>Made by proper-score-filters\.( forecasts\.csv|<\/p>)/ },
} satisfies Record<string, FileKind>;

export const FIT_FILES = {
  "paths.csv": { name: "a file of filtered paths", opening: /^(date|day),return,sample\b/ },
  "var.svg": { name: "a plot of value at risk", opening: /^<svg [^>]*class="marks"/ },
  "var.png": { name: "a PNG image", opening: /^.PNG\r\n/ },
  ...REPORT_FILES,
} satisfies Record<string, FileKind>;
