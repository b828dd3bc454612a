import { plural } from "../wording.ts";
import type { Contents, Provenance } from "./contents.ts";
import { grid, type Html, html } from "./html.ts";

/** The manifest has them all. */
const MOST_FILES = 30;

function stageDetails({ name, seed, code, settings, sources, outputs }: Provenance): Html {
  const files = [
    ...Object.entries(sources),
    ...Object.entries(outputs).filter(([path]) => !/\/(markets|chunks)\//.test(path)),
  ];
  const hashes = (files.length > 0 ? files : Object.entries(outputs))
    .slice(0, MOST_FILES)
    .map(([path, hash]) => [path, hash.slice(0, 16)]);
  return html`<details id="stage-${name}"><summary>${name}: ${seed === null ? "no random draws" : `seed ${seed}`}, code
${code.slice(0, 10)}, ${plural(Object.keys(outputs).length, "file")}</summary>
${grid(["Parameter", "Value"], settings, [0, 1])}${grid(["File", "SHA-256 begins"], hashes, [0, 1])}</details>\n`;
}

export function provenanceSection({ design, results: { note, number }, stages }: Contents): Html {
  const series = [
    ...design.markets.map((market) => [market, `data/${market}`]),
    ...(note("baht/ticker") ? [["The baht", "baht"]] : []),
  ];
  const rows = series.map(([name, key]) => [
    name,
    ...["ticker", "source", "first", "last"].map((field) => note(`${key}/${field}`)),
    number(`${key}/rows`),
    note(`${key}/hash`),
    note(`${key}/standing`),
  ]);
  return html`<section id="provenance"><h2>Provenance</h2>
${grid(["Series", "Ticker", "Source", "First", "Last", "Days", "Fingerprint", "Against the paper's"], rows, [0, 1, 2, 3, 4, 6, 7])}
<p>Each stage's parameters, seed and main files. The manifests list every file and every module with its hash.</p>
${stages.map(stageDetails)}</section>`;
}
