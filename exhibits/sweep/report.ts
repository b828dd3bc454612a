// The page of `psf sweep`.

import { percent } from "../../lib/text/numbers.ts";
import { type Content, Html, html } from "../report/html.ts";
import { pageHtml } from "../report/shell.ts";
import { plural } from "../wording.ts";
import { SWEEP_SCRIPT, SWEEP_STYLE } from "./client.ts";
import { type ConclusionTally, shareHeld, sweepHeadline } from "./tally.ts";

export interface SweepContents {
  tallies: ConclusionTally[];
  /** The first is the base. `holds` is in the order of the tallies. */
  variants: {
    name: string;
    choices: Record<string, string>;
    error?: string;
    holds: (boolean | null)[];
    numbers: Record<string, number>;
  }[];
  confidence: number;
  isSample: boolean;
}

const EFFECTS = {
  student_coverage: {
    title: "Does the Student density cut value-at-risk misses?",
    about:
      "A miss is a day whose loss passes the value at risk. This is the share of such days under the Student density less that under the Gaussian, in percentage points, averaged over the four rules. Below zero, Student misses less.",
  },
  robust_qlike: {
    title: "Does a robust rule cost accuracy?",
    about:
      "QLIKE is the loss of a variance forecast. This is its mean under the three robust rules less that under the log score, averaged over both densities. Above zero, robustness costs accuracy.",
  },
};

const MEANINGS: Record<string, string> = {
  "model.nu": "Student degrees of freedom",
  "model.beta": "Density-power exponent",
  "model.bandwidthIndices": "MMD bandwidth's rounding",
  "panel.trainFraction": "Training share",
  "panel.start": "First day",
  "panel.end": "Last day",
  "evaluation.varLevels": "Value-at-risk levels",
  "evaluation.significance": "Significance level",
  "bootstrap.meanBlock": "Tests' block length",
  "mcs.meanBlock": "Confidence set's block length",
  "mcs.statistic": "Confidence set's statistic",
  "mcs.level": "Confidence set's level",
  "without market": "Market left out",
};

const meaningOf = (key: string): string => (Object.hasOwn(MEANINGS, key) ? MEANINGS[key] : key);

function conclusionItem(tally: ConclusionTally, index: number): Html {
  const { claim, kind, base, held, checked, overturnedBy } = tally;
  const [key, value] = overturnedBy?.choice.split(/ = (.*)/s) ?? [];
  const cause =
    overturnedBy &&
    `Most often overturned by ${meaningOf(key)}: ${value}, in ${overturnedBy.times} of ${plural(overturnedBy.pairs, "pair")}.`;
  const remarks = [
    kind === "setting" && "Worded for the paper's settings; its claim is next.",
    base.startsWith("does not") && "It fails with nothing changed.",
    cause,
  ];
  return html`<li class="${kind}" data-conclusion="${index}"><div><strong>${shareHeld(tally)}</strong> <small>${held} of ${checked}</small>
<meter min="0" max="${checked || 1}" value="${held}" aria-hidden="true"></meter></div>
<div>${claim}<small>${remarks.filter(Boolean).join(" ")}</small></div></li>
`;
}

function filterOf(key: string, values: string[]): Html {
  return html`<label>${meaningOf(key)}<select data-key="${key}"><option value="*">any</option><option value="">unchanged</option>
${values.map((value) => html`<option value="=${value}">${value}</option>`)}</select></label>`;
}

export function sweepHtml({ tallies, variants, confidence, isSample }: SweepContents): string {
  const keys = [...new Set(variants.flatMap(({ choices }) => Object.keys(choices)))];
  const valuesOf = (key: string): string[] =>
    [...new Set(variants.flatMap(({ choices }) => choices[key] ?? []))].sort(
      (a, b) => Number(a) - Number(b) || (a < b ? -1 : 1),
    );
  const failed = variants.filter(({ error }) => error);
  const isSteady = ({ held, checked }: ConclusionTally, i: number): boolean =>
    held === checked && checked > 0 && tallies[i].kind === "claim" && tallies[i - 1]?.kind !== "setting";
  const list = (steady: boolean): Content =>
    html`<ul class="checks shares">${tallies.map((tally, i) => isSteady(tally, i) === steady && conclusionItem(tally, i))}</ul>`;
  const data = {
    choices: keys.map((key) => ({ key, label: meaningOf(key), values: valuesOf(key) })),
    variants: variants.map(({ name, choices, holds, numbers }) => ({
      name,
      choices,
      holds: holds.map((each) => (each === null ? null : Number(each))),
      effects: Object.fromEntries(
        Object.keys(EFFECTS).map((id) => [
          id,
          ["mean", "low", "high"].map((part) => numbers[`effect/${id}/${part}`]?.toPrecision(4)).map(Number),
        ]),
      ),
    })),
  };
  const body = [
    html`<section id="verdict"><h2>What survives</h2><p class="answer">${sweepHeadline(tallies, variants.length - 1)}</p>
<p>A variant is the whole study with some choices changed. Each share is of the variants that could check that conclusion. A pair is two variants that differ
by one choice. A cell is a filter with one density, G for Gaussian or T for Student, and one scoring rule. Coverage is how often losses pass the value at risk,
QLIKE is the loss of a variance forecast, the Model Confidence Set holds the cells that cannot be told from the best, and the PIT is where each return fell in its forecast.</p>
${isSample && html`<p><mark>This sweep ran on the bundled S&amp;P 500 sample, and not on the paper's panel.</mark></p>`}
${list(false)}<h3>Held in every variant</h3>${list(true)}</section>`,
    html`<section id="curves"><h2>Specification curves</h2>
<p>Each line is one variant's ${percent(confidence)}% bootstrap interval, and the variants are in the order of their estimates (Simonsohn, Simmons and Nelson, 2020).
Blue intervals leave out zero, and the orange one has nothing changed. The marks below show each variant's choices.</p>
<form id="filter">${keys.map((key) => filterOf(key, valuesOf(key)))}<button type="reset">Show all</button></form>
<p id="shown" role="status"></p><noscript>The curves need JavaScript. results.csv has their numbers.</noscript>
${Object.entries(EFFECTS).map(([id, { title, about }]) => html`<article data-effect="${id}"><h3>${title}</h3><p class="answer"></p><p class="caption">${about}</p><div class="curve"></div></article>`)}</section>`,
    failed.length > 0 &&
      html`<section id="failed"><h2>Variants that failed</h2><dl>${failed.map(({ name, error }) => html`<dt>${name}</dt><dd>${error}</dd>`)}</dl></section>`,
    html`<script type="application/json" id="data">${new Html(JSON.stringify(data).replaceAll("<", "\\u003c"))}</script>`,
  ];
  return pageHtml({
    title: "Which conclusions survive other choices",
    heading: "Which of Livieri and Palmari's conclusions survive other choices?",
    subheading: "Made by psf sweep. conclusions.csv and results.csv have every variant's verdicts and numbers.",
    body,
    style: SWEEP_STYLE,
    script: SWEEP_SCRIPT,
  });
}
