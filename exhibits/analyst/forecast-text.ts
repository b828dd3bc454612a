// What `psf forecast` prints.

import { type Answer, type BookAnswer, type Failure, isAnswer } from "../../lib/analysis/answer.ts";
import type { ForecastDetails } from "../../lib/analysis/forecast.ts";
import { REGRESSORS_HELD } from "../../lib/analysis/returns.ts";
import { standIn } from "../../lib/estimation/step-down.ts";
import { HISTORICAL } from "../../lib/models/names.ts";
import { counted, percent } from "../wording.ts";
import { amount, oneOf, spanOf } from "./amounts.ts";
import { type Block, digits } from "./blocks.ts";
import { riskCells, riskHeader } from "./fit-text.ts";

type Row = Answer | Failure;
export type Asked = Pick<ForecastDetails, "levels" | "horizon">;

/** What a reader of stdout alone must not miss. */
function remarksOn({ warnings }: Answer): string[] {
  const kinds = new Set(warnings.map(({ kind }) => kind));
  const suspect: string[] = [...kinds].filter((kind) => kind !== "explosive" && kind !== "variance");
  const isUnsound = warnings.some(({ severity, kind }) => severity === "unreliable" && suspect.includes(kind));
  return [
    ...(kinds.has("variance")
      ? ["the expected variance does not exist, so the volatility and shortfall are noise"]
      : []),
    ...(suspect.length > 0
      ? [`${isUnsound ? "it cannot be trusted. See" : "see"} the warnings (kind: ${suspect.join(", ")})`]
      : []),
  ];
}

const heldIn = (answers: Answer[]): string[] =>
  answers.some(({ regressors, horizon }) => regressors && horizon > 1) ? [REGRESSORS_HELD] : [];

/** How the files were read, with each note once. */
export const readingNotes = (answers: Answer[], namesFiles: boolean): string[] => [
  ...new Set(answers.flatMap(({ file, notes }) => notes.map((note) => (namesFiles ? `${file}: ${note}` : note)))),
];

export function riskInWords(subject: string, answer: Answer | BookAnswer, level: number): string {
  const risk = answer.simple ?? answer;
  const [valueAtRisk, shortfall] = [risk.var[level], risk.es[level]];
  const chance = `In the next ${spanOf(answer)} ${subject} has a ${percent(level)}% chance`;
  if ("largestLoss" in answer && answer.largestLoss === -valueAtRisk)
    return `${chance} or more of losing all of its ${amount(-valueAtRisk, answer)}.`;
  const outcome = valueAtRisk > 0 ? "gaining less than" : "losing more than";
  const average = `${shortfall > 0 ? "gains" : "loses"} ${amount(Math.abs(shortfall), answer)}`;
  return `${chance} of ${outcome} ${amount(Math.abs(valueAtRisk), answer)}. If it does, it ${average} on average.`;
}

function asShareLost(answer: Answer, level: number): string[] {
  if (!answer.simple) return [];
  const [logReturn, lost] = [answer.var[level], -answer.simple.var[level]].map((value) => amount(value, answer));
  return [`A log return of ${logReturn} is a loss of ${lost} of a position's value.`];
}

export function describeOne(answer: Answer, { levels }: Asked): Block[] {
  const { name, asOf, model, fittedOn, filtered, unit, measure, volatility, annualisedVolatility, mcse } = answer;
  const since = filtered > 0 ? `, and filtered through ${counted(filtered)} more` : "";
  const sample =
    measure === "profits"
      ? `${counted(fittedOn)} ${oneOf(answer)}s of profit and loss`
      : `${counted(fittedOn)} ${measure}`;
  const rows = levels.map((level) => [`${percent(level)}%`, ...riskCells([level], answer, mcse)]);
  return [
    `${name}${asOf ? `, as of ${asOf}` : ""}: ${model}, ${model === HISTORICAL ? "from the last" : "fitted on"} ${sample}${since}.`,
    ...standIn(answer),
    `The next ${spanOf(answer)}, ${answer.simple ? "as a log return " : ""}in ${unit}: volatility ${digits(volatility)}, or ${digits(annualisedVolatility)} a year${answer.explosive ? " (explosive)" : ""}.`,
    { rows: [["level", "value at risk", "expected shortfall"], ...rows], words: [] },
    ...asShareLost(answer, levels[0]),
    ...(mcse ? ["Simulated, ± a Monte Carlo standard error."] : []),
    ...remarksOn(answer).map((remark) => `Note: ${remark}.`),
    ...heldIn([answer]),
  ];
}

export function describeAnswers(rows: Row[], design: Asked): Block[] {
  const answers = rows.filter(isAnswer);
  if (rows.length === 1)
    return [`${riskInWords(answers[0].name, answers[0], design.levels[0])}\n`, ...describeOne(answers[0], design)];
  const scopeOf = (answer: Answer): string => `next ${spanOf(answer)}: ${answer.measure}, in ${answer.unit}`;
  const scopes = answers.map(scopeOf);
  const isUniform = new Set(scopes).size === 1;
  const lines = rows.map((row) => {
    if ("error" in row) return [row.name, "", "failed"];
    const remarks = [!isUniform && scopeOf(row), row.explosive && "explosive", ...remarksOn(row)]
      .filter(Boolean)
      .join(", ");
    return [
      row.name,
      row.asOf ?? "–",
      row.model,
      digits(row.volatility),
      digits(row.annualisedVolatility),
      ...riskCells(design.levels, row, row.mcse),
      remarks,
    ];
  });
  const header = ["series", "as of", "model", "volatility", "a year", ...riskHeader(design.levels)];
  return [
    `${isUniform ? `The ${scopes[0]}. ` : ""}A loss is negative.${design.horizon > 1 ? " Simulated, ± a Monte Carlo standard error." : ""}`,
    { rows: [header, ...lines], words: [0, 1, 2, header.length] },
    ...answers.flatMap((answer) => standIn(answer).map((line) => `${answer.name}: ${line}`)),
    ...heldIn(answers),
  ];
}

export const riskColumns = (levels: number[]) =>
  (["var", "es"] as const).flatMap((measure) => levels.map((level) => [measure, level] as const));

export function answersTable(rows: Row[], { levels, horizon }: Asked): (string | number)[][] {
  const measures = riskColumns(levels);
  const errors = horizon > 1 ? measures : [];
  const header = [
    "name",
    "as_of",
    "model",
    "horizon",
    "period",
    "unit",
    "variance",
    "volatility",
    "annualised_volatility",
    ...measures.map((each) => each.join("_")),
    ...errors.map((each) => `${each.join("_")}_mcse`),
    "warnings",
    "error",
  ];
  const lines = rows.map((row) => {
    if ("error" in row) return [row.name, ...header.slice(2).map(() => ""), row.error];
    return [
      ...[
        row.name,
        row.asOf ?? "",
        row.model,
        row.horizon,
        row.period,
        row.unit,
        row.variance,
        row.volatility,
        row.annualisedVolatility,
      ],
      ...measures.map(([measure, level]) => row[measure][level]),
      ...errors.map(([measure, level]) => row.mcse?.[measure][level] ?? ""),
      [...new Set(row.warnings.map(({ kind }) => kind))].join(" "),
      "",
    ];
  });
  return [header, ...lines];
}
