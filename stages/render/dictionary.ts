// The dictionary of the variables that the stages pass on, and of every pattern of key in the results.

import { FAMILIES, MEASURES, VARIABLES } from "../../exhibits/dictionary.ts";
import { MODELS } from "../../lib/scoring/names.ts";
import { toCsv } from "../../lib/text/csv.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";

const NUMBER = /^(-?[\d.]+(e-?\d+)?|inf)$/i;

export default function dictionary({ markets }: { markets: string[] }, inputs: Inputs): Outcome {
  const { numbers, notes } = Findings.published(inputs.bytes("results"), inputs.bytes("notes"));
  const models: readonly string[] = MODELS;
  const placeholder = (part: string): string =>
    markets.includes(part) ? "MARKET" : models.includes(part) ? "MODEL" : NUMBER.test(part) ? "N" : part;
  const rows = Object.entries({ "results.csv": numbers, "notes.csv": notes }).flatMap(([file, values]) => {
    const patterns = new Map<string, string>();
    for (const key of values.keys()) {
      const pattern = key
        .replace(/\/mcse$/, "")
        .split("/")
        .map((part, i) => (i > 0 ? placeholder(part) : part))
        .join("/");
      if (!patterns.has(pattern)) patterns.set(pattern, key);
    }
    return [...patterns].map(([pattern, example]) => {
      const [family, ...rest] = pattern.split("/");
      const measure = rest.flatMap((part) => MEASURES[`${family}/${part}`] ?? MEASURES[part] ?? []).join("; ");
      return [file, pattern, FAMILIES[family] ?? "", measure, example];
    });
  });
  const variables = VARIABLES.flatMap(({ file, about, columns }) =>
    Object.entries(columns).map(([name, meaning]) => [file, name, about, meaning, ""]),
  );
  const errors = ["results.csv", "KEY/mcse", "Any simulated or resampled result", "its Monte Carlo standard error", ""];
  return {
    files: { dictionary: toCsv([["file", "name", "about", "meaning", "example"], ...variables, ...rows, errors]) },
  };
}
