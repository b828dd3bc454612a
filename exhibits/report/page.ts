import type { Contents } from "./contents.ts";
import { exhibitSections } from "./exhibits.ts";
import { findingsSections } from "./findings.ts";
import { badge, Html, html } from "./html.ts";
import { numbersSection, SEARCH_SCRIPT } from "./numbers.ts";
import { provenanceSection } from "./provenance.ts";
import { STYLE } from "./style.ts";
import { verdictSection } from "./verdict.ts";

const SECTIONS = {
  conclusions: "Conclusions",
  findings: "What the paper does not say",
  figures: "Figures",
  tables: "Tables",
  numbers: "Every number",
  provenance: "Provenance",
};

const conclusionsSection = ({
  conclusions,
}: Contents): Html => html`<section id="conclusions"><h2>The paper's conclusions</h2>
<p>Each is a check of this run's results. Where the paper says "much larger" or "close", the threshold is ours.
In a cell's name, G is the Gaussian density and T the Student; L is the log score, DP density power, C CRPS and M MMD.</p>
<ul class="checks">${conclusions.map(
  ({ id, claim, verdict, evidence }) =>
    html`<li id="check-${id}"><div>${badge(verdict)}</div><div>${claim}<small>${evidence} (${id})</small></div></li>\n`,
)}</ul></section>`;

/** One file, which needs no network. */
export const reportHtml = (contents: Contents): string =>
  html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Replication report: proper-score filters</title>
<link rel="icon" href="data:,">
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><h1>Replication report: Proper-Score Observation-Driven Filters</h1>
<p>A paper by Livieri and Palmari, recomputed by proper-score-filters.</p></header>
<main>
${verdictSection(contents)}
<nav>${Object.entries(SECTIONS).map(([id, label]) => html`<a href="#${id}">${label}</a>`)}</nav>
${conclusionsSection(contents)}
${findingsSections(contents)}
${exhibitSections(contents)}
${numbersSection(contents.compared)}
${provenanceSection(contents)}
</main>
<script>${new Html(SEARCH_SCRIPT)}</script>
</body>
</html>
`.text;
