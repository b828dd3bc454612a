// The questions that the report opens with. Every answer is worked out from the results.

import { joined } from "../../exhibits/analyst/blocks.ts";
import {
  type Answer,
  type BeyondDesign,
  SAMPLE_LABELS,
  SAMPLES,
  type SampleName,
  samplesOf,
} from "../../exhibits/beyond/design.ts";
import { holm } from "../../lib/inference/holm.ts";
import { parseModel } from "../../lib/models/names.ts";
import { percent } from "../../lib/text/numbers.ts";
import type { Findings } from "../findings.ts";

type Reply = [verdict: string, evidence: string];

const fixed = (value: number, digits = 3): string =>
  value
    .toFixed(digits)
    .replace(/^-(?=[0.]+$)/, "")
    .replace("-", "−");
const pText = (p: number): string => (p < 0.001 ? "p < 0.001" : `p = ${fixed(p)}`);
const NO_EARLIER: Reply = [
  "Not run.",
  "It needs the earlier sample, with an accepted fit of each cell in every market.",
];

/** Those that have the value, the lowest first. */
const ranked = (models: string[], of: (model: string) => number): string[] =>
  models.filter((model) => !Number.isNaN(of(model))).sort((a, b) => of(a) - of(b));

/** One verdict if the samples agree, and each one's if not. A sample for which `reply` has none is said to be not run. */
function bySample(design: BeyondDesign, reply: (sample: SampleName) => Reply | undefined): Reply {
  const samples = samplesOf(design);
  const replies = samples.map(
    (sample): Reply => reply(sample) ?? ["Not run", "a model that this needs is rejected in some market."],
  );
  const verdicts = replies.map(([verdict]) => verdict);
  const agree = samples.length > 1 && new Set(verdicts).size === 1;
  return [
    agree
      ? `${verdicts[0]}, on both samples.`
      : samples.map((sample, s) => `${verdicts[s]}, on ${SAMPLE_LABELS[sample]}.`).join(" "),
    samples.map((sample, s) => `On ${SAMPLE_LABELS[sample]}, ${replies[s][1]}`).join(" "),
  ];
}

function ranking({ at }: Findings, { cells }: BeyondDesign): Reply {
  const loss = (sample: SampleName) => (cell: string) => at(`${sample}/design/qlike/${cell}/squared`);
  const [now, then] = SAMPLES.map((sample) => ranked(cells, loss(sample)));
  if (now.length === 0 || !then.includes(now[0])) return NO_EARLIER;
  const [leader] = now;
  const isKept = at(`earlier/design/mcs/${leader}/member`) === 1;
  const place = `${leader} has the lowest QLIKE on the paper's sample, and is number ${then.indexOf(leader) + 1} of ${then.length} on the earlier one`;
  const against =
    then[0] === leader
      ? ""
      : `, at ${fixed(loss("earlier")(leader))} against ${then[0]}'s ${fixed(loss("earlier")(then[0]))}`;
  return [
    then[0] === leader ? "Its leader does." : isKept ? "Only within noise." : "No.",
    `${place}${against}. It ${isKept ? "stays in" : "leaves"} the Model Confidence Set.`,
  ];
}

function crash({ at }: Findings, { cells, earlier }: BeyondDesign): Reply {
  const loss = (run: string) => (cell: string) => at(`${run}/qlike/${cell}/squared`);
  const [[leader], [winner], without] = ["paper/design", "earlier/design", "earlier/no-crash"].map((run) =>
    ranked(cells, loss(run)),
  );
  const [gap, rest] = ["earlier/design", "earlier/no-crash"].map((run) => loss(run)(leader) - loss(run)(winner));
  if (Number.isNaN(gap + rest)) return NO_EARLIER;
  if (gap === 0) return ["There is no change to explain.", `${leader} leads on both samples.`];
  const share = 1 - rest / gap;
  const isKept = at(`earlier/no-crash/mcs/${leader}/member`) === 1;
  return [
    share <= 0 ? "None of it." : share >= 1 ? "All of it." : `${Math.round(100 * share)}% of it.`,
    `With ${earlier.crash.start} to ${earlier.crash.end} left out of the training days, and the same test days, ${leader}'s QLIKE less ${winner}'s goes from ${fixed(gap)} to ${fixed(rest)}. ` +
      `${leader} is then number ${without.indexOf(leader) + 1} of ${without.length}, and ${isKept ? "in" : "outside"} the Model Confidence Set.`,
  ];
}

function againstGarch({ at }: Findings, design: BeyondDesign): Reply {
  const [garch] = design.benchmarks;
  return bySample(design, (sample) => {
    const gap = (cell: string, part = "mean"): number => at(`${sample}/${cell}/versus/${garch}/qlike/${part}`);
    const order = ranked(design.cells, gap);
    if (order.length === 0) return undefined;
    const adjusted = holm(order.map((cell) => gap(cell, "p")));
    const lower = order.filter((cell) => gap(cell) < 0);
    const isClear = lower.some((_, i) => adjusted[i] <= design.significance);
    const best = `The best is ${order[0]}, at ${fixed(at(`${sample}/${order[0]}/qlike`))} against ${fixed(at(`${sample}/${garch}/qlike`))} (${pText(adjusted[0])} after Holm's adjustment).`;
    return [
      isClear ? "Yes" : lower.length > 0 ? "Only within noise" : "No",
      `${lower.length} of ${order.length} have a lower QLIKE than ${garch}. ${best}`,
    ];
  });
}

function additions({ at }: Findings, design: BeyondDesign): Reply {
  const { steps, levels } = design;
  const optionsOf = (model: string): string[] => parseModel(model).options;
  const added = (i: number): string =>
    optionsOf(steps[i + 1])
      .filter((option) => !optionsOf(steps[i]).includes(option))
      .map((option) => `+${option}`)
      .join("") || steps[i + 1];
  return bySample(design, (sample) => {
    const [ofQlike, ofTail] = ["qlike", `fz0/${levels.tail}`].map((loss) =>
      steps.slice(1).map((step, i) => at(`${sample}/${step}/${loss}`) - at(`${sample}/${steps[i]}/${loss}`)),
    );
    if (ofQlike.some(Number.isNaN)) return undefined;
    const [first, second] = [ofQlike, ofTail].map((changes) => added(changes.indexOf(Math.min(...changes))));
    const list = (changes: number[]): string => changes.map((change, i) => `${fixed(change)} (${added(i)})`).join(", ");
    return [
      first === second ? `Adding ${first}` : `Adding ${first} for QLIKE and ${second} for FZ0`,
      `adding each in turn to ${steps[0]} changes QLIKE by ${list(ofQlike)}, and FZ0 by ${list(ofTail)}.`,
    ];
  });
}

function rule({ at }: Findings, design: BeyondDesign): Reply {
  return bySample(design, (sample) => {
    const loss = (model: string): number => at(`${sample}/${model}/qlike`);
    const [plain, full] = [design.cells, design.full].map((models) => ranked(models, loss));
    if (plain.length < 2 || full.length < 2) return undefined;
    const spread = (models: string[]): string => fixed(loss(models[models.length - 1]) - loss(models[0]));
    const out = full.filter((model) => !at(`${sample}/mcs/full/qlike/${model}/member`));
    const set = out.length > 0 ? `drops ${joined(out)}` : "keeps them all";
    const rejected = design.full.length - full.length;
    // A cell with the leader's density differs from it by the rule alone.
    const densityOf = (model: string): string => parseModel(model).base.density;
    const byRuleAlone = out.filter((model) => densityOf(model) === densityOf(full[0]));
    return [
      byRuleAlone.length > 0 ? "Yes" : "Not beyond noise",
      `the cells' QLIKE spans ${spread(plain)} as they are and ${spread(full)} with +all, where ${full[0]} leads. The Model Confidence Set of the cells with +all ${set}.` +
        (byRuleAlone.length > 0 ? ` Only the rule parts the leader from ${joined(byRuleAlone)}.` : "") +
        (rejected > 0 ? ` It leaves out ${rejected} with a rejected fit.` : ""),
    ];
  });
}

function lead({ at }: Findings, design: BeyondDesign): Reply {
  const { candidate, rivals, levels, significance } = design;
  return bySample(design, (sample) => {
    const gap = (rival: string, loss: string, part = "mean"): number =>
      at(`${sample}/${rival}/versus/${candidate}/${loss}/${part}`);
    const tail = `fz0/${levels.tail}`;
    if (rivals.some((rival) => Number.isNaN(gap(rival, tail)))) return undefined;
    const tested = (loss: string) =>
      holm(rivals.map((rival) => gap(rival, loss, "p"))).map((p, r) => ({
        rival: rivals[r],
        by: gap(rivals[r], loss),
        p,
      }));
    const list = (loss: string): string =>
      joined(tested(loss).map(({ rival, by, p }) => `${fixed(by)} over ${rival} (${pText(p)})`));
    const beaten = tested(tail)
      .filter(({ by, p }) => by > 0 && p <= significance)
      .map(({ rival }) => rival);
    const verdict = beaten.length === rivals.length ? "Yes" : beaten.length > 0 ? `Only over ${joined(beaten)}` : "No";
    return [
      verdict,
      `its lead in FZ0 at ${percent(levels.tail)}% is ${list(tail)}, after Holm's adjustment. In QLIKE it is ${list("qlike")}.`,
    ];
  });
}

function robustness({ at }: Findings, { misprinted, prints, significance }: BeyondDesign): Reply {
  const isRobust = (model: string): boolean => parseModel(model).base.rule !== "L";
  const contests = [0, ...prints.rates].flatMap((rate) => {
    const loss = (model: string): number => at(`prints/${rate}/${model}/qlike`);
    const order = ranked(misprinted, loss);
    const [robust, usual] = [order.find(isRobust), order.find((model) => !isRobust(model))];
    if (!robust || !usual) return [];
    const p = at(`prints/${rate}/${robust}/versus/${usual}/qlike/p`);
    const text = `At ${percent(rate)}%, ${robust} has ${fixed(loss(robust))} and ${usual} ${fixed(loss(usual))} (${pText(p)}).`;
    return [{ rate, text, pays: order[0] === robust && p <= significance }];
  });
  const paying = contests.filter(({ pays }) => pays).map(({ rate }) => `${percent(rate)}%`);
  return [
    paying.length > 0
      ? `Of the rates tried, clearly when ${joined(paying)} of the closes are wrong.`
      : "Not clearly at any rate that was tried.",
    `By the share of wrong closes, these are the lowest QLIKE against the clean returns under a robust rule, and under the log score, rivals included. ${contests.map(({ text }) => text).join(" ")}`,
  ];
}

export function answersFrom(findings: Findings, design: BeyondDesign): Answer[] {
  const questions: [string, (findings: Findings, design: BeyondDesign) => Reply][] = [
    ["Does the paper's ranking of its filters hold on the earlier sample?", ranking],
    ["How much of the change is owed to the crash being in the training days?", crash],
    ["Does any of the paper's filters beat GARCH?", againstGarch],
    ["Which addition matters most?", additions],
    ["Does the rule still matter once the dynamics are right?", rule],
    [`Is the lead of ${design.candidate} over the rivals more than noise?`, lead],
    ["When does a robust rule pay?", robustness],
  ];
  return questions.map(([question, reply]) => {
    const [verdict, evidence] = reply(findings, design);
    return { question, verdict, evidence };
  });
}
