// What `psf forecast --positions` prints.

import { isDcc } from "../../lib/estimation/dcc.ts";
import { standIn } from "../../lib/estimation/step-down.ts";
import type { BookForecast, RiskShare } from "../../lib/forecast/book.ts";
import type { LatestOptions } from "../../lib/forecast/latest.ts";
import { sum } from "../../lib/numerics/statistics.ts";
import type { Returns } from "../../lib/returns.ts";
import { toCsv } from "../../lib/text/csv.ts";
import { counted } from "../wording.ts";
import { type Block, digits } from "./blocks.ts";
import { answerOf, answersTable, describeOne, riskInWords } from "./forecast-text.ts";

export function bookAnswerOf(source: Returns, found: BookForecast, design: LatestOptions, filtered: number) {
  const { fit, positions, correlation } = found;
  const margins = isDcc(fit) ? fit.margins : [];
  return {
    ...answerOf(source.name, source, found, design, filtered),
    positions,
    correlation,
    margins: margins.map(({ model, estimates, skipped }, i) => ({
      name: source.data?.book?.[i].name,
      model,
      estimates,
      skipped,
    })),
  };
}

type BookAnswer = ReturnType<typeof bookAnswerOf>;

export const sharesBlocks = (positions: RiskShare[]): Block[] => [
  `\nWhere the risk comes from. The shares are of the next period's variance, and add to 100%.${positions.some(({ share }) => share < 0) ? " A hedge's is negative." : ""}`,
  {
    rows: [
      ["position", "exposure", "share"],
      ...positions.map(({ name, exposure, share }) => [
        name,
        Math.abs(exposure) >= 1000 ? counted(Math.round(exposure)) : digits(exposure),
        `${(100 * share).toFixed(1)}%`,
      ]),
    ],
  },
];

export function describeBook(answer: BookAnswer, design: LatestOptions): Block[] {
  const { a, b, nu } = answer.correlation ?? {};
  return [
    `${riskInWords("the book", answer, design.levels[0])}\n`,
    ...describeOne(answer, design),
    ...(a === undefined
      ? []
      : [
          `The correlations follow a = ${digits(a, 3)} and b = ${digits(b)}${nu ? `, with ν = ${digits(nu, 3)}` : ""}.`,
        ]),
    ...answer.margins.flatMap((margin) => standIn(margin).map((line) => `${margin.name}: ${line}`)),
    ...sharesBlocks(answer.positions),
  ];
}

/** The book's row, and then one for each position. */
export function bookCsv(answer: BookAnswer, design: LatestOptions): string {
  const [header, row] = answersTable([answer], design);
  const net = sum(answer.positions.map(({ exposure }) => exposure));
  const positions = answer.positions.map(({ name, exposure, share }) => [
    name,
    ...header.slice(1).map(() => ""),
    exposure,
    share,
  ]);
  return toCsv([[...header, "exposure", "share"], [...row, net, 1], ...positions]);
}
