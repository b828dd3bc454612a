// On how many of the panel's markets do the two main models pass `psf backtest`?
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { panelFlags, printTable, psf, scratch } from "./measure.js";

const MODELS = ["T-L+all", "T-L+all+range"];
const [, folder] = panelFlags();
const files = readdirSync(folder).filter((file) => file.endsWith(".csv") && !file.startsWith("DEX"));
const verdicts = files.map(
  (file) => psf(scratch(), "backtest", join(folder, file), "--model", String(MODELS)).json.models,
);
printTable(
  ["Model", "Passes", "Fails"],
  MODELS.map((model, m) => {
    const failing = files.flatMap((file, i) =>
      verdicts[i][m].passes ? [] : `${file} (${verdicts[i][m].faults[0].kind})`,
    );
    return [model, `${files.length - failing.length} of ${files.length}`, failing.join(", ")];
  }),
);
