// What `psf forecast --positions` prints.

import type { BookAnswer } from "../../lib/analysis/answer.ts";
import type { Excluded } from "../../lib/analysis/book.ts";
import { standIn } from "../../lib/estimation/step-down.ts";
import { type RiskShare, SHARE_DECAY } from "../../lib/forecast/shares.ts";
import { sum } from "../../lib/numerics/statistics.ts";
import type { CsvRow } from "../../lib/text/csv.ts";
import { counted, percent } from "../wording.ts";
import { type Block, digits, type Grid, joined } from "./blocks.ts";
import { type Asked, answersTable, describeOne, riskColumns, riskInWords } from "./forecast-text.ts";
import { reviewInWords } from "./morning-text.ts";

const money = (value: number): string =>
  value === 0 || Math.abs(value) >= 1000 ? counted(Math.round(value)) : digits(value);

const shareCells = ({ name, exposure, share }: RiskShare): string[] => [
  name,
  money(exposure),
  `${(100 * share).toFixed(1).replace("-0.0", "0.0")}%`,
];

const ofHedges = (positions: RiskShare[]): string =>
  positions.some(({ share }) => share < 0) ? " A hedge's share is negative." : "";

export const sharesBlocks = (positions: RiskShare[]): Block[] => [
  `\nWhere the risk comes from. The shares are of the next period's variance, and add to 100%.${ofHedges(positions)}`,
  { rows: [["position", "exposure", "share"], ...positions.map(shareCells)] },
];

function ofExcessiveParts({ positions, unit }: BookAnswer): string {
  const whole = unit === "per cent" ? 100 : 1;
  const excessive = positions.filter(
    ({ exposure, es }) => exposure > 0 && Object.values(es).some((part) => -part > whole * exposure),
  );
  const names = joined(excessive.map(({ name }) => name));
  return excessive.length > 0
    ? ` The shares are of the next period's variance, so they can overstate a part: ${names} cannot lose more than is held.`
    : "";
}

export function partsInWords(answer: BookAnswer): string {
  const source =
    answer.sharesFrom === "DCC"
      ? `the covariances that ${answer.model} forecasts`
      : `how each position has lately moved with the book (exponential weights, with a decay of ${SHARE_DECAY})`;
  return `The positions' parts add up to the book's figures. Each part is the position's own mean profit, plus its share of the rest. The shares come from ${source}.${ofHedges(answer.positions)}${answer.compounded ? ofExcessiveParts(answer) : ""}`;
}

export const partsTable = ({ positions }: BookAnswer, level: number): Grid => ({
  rows: [
    ["position", "exposure", "share", `VaR ${percent(level)}%`, `ES ${percent(level)}%`],
    ...positions.map((each) => [...shareCells(each), digits(each.var[level]), digits(each.es[level])]),
  ],
});

/** What --exclude left out, and how large it was beside the positions that were kept. */
export function exclusionInWords(excluded: Excluded[], kept: RiskShare[]): string[] {
  const comparable = excluded.filter(({ currency }) => currency === undefined);
  const gross = sum([...kept, ...comparable].map(({ exposure }) => Math.abs(exposure ?? 0)));
  const each = excluded.map(({ name, size, exposure, currency }) => {
    if (exposure === null) return `${name} (${counted(size)} units, with no price)`;
    const beside = currency
      ? ` ${currency}`
      : `, or ${digits((100 * Math.abs(exposure)) / gross, 2)}% of the book's gross`;
    return `${name} (an exposure of ${money(exposure)}${beside})`;
  });
  return each.length > 0 ? [`Left out, with all ${each.length > 1 ? "their" : "its"} risk: ${each.join("; ")}.`] : [];
}

export const notCompounded = (models: string[]): string[] =>
  models.length > 0
    ? [
        `Under ${joined(models)} the profits of the periods are added, and not compounded. To compound a book of prices that has both long and short positions, use a DCC, such as DCC-T:GARCH-N.`,
      ]
    : [];

/** What the headline must not be read without. */
export const bookCaveats = (answer: BookAnswer): string[] => [
  ...exclusionInWords(answer.excluded, answer.positions),
  ...notCompounded(answer.horizon > 1 && !answer.compounded ? [answer.model] : []),
];

export function modelInWords(answer: BookAnswer): string[] {
  const { a, b, nu } = answer.correlation ?? {};
  const shape = nu ? `, with ν = ${digits(nu, 3)}` : "";
  return [
    ...(a === undefined ? [] : [`The correlations follow a = ${digits(a, 3)} and b = ${digits(b)}${shape}.`]),
    ...answer.margins.flatMap((margin) => standIn(margin).map((line) => `${margin.name}: ${line}`)),
  ];
}

export function describeBook(answer: BookAnswer, design: Asked): Block[] {
  const [level] = design.levels;
  return [
    riskInWords("the book", answer, level),
    ...bookCaveats(answer),
    ...reviewInWords(answer, answer, level),
    "",
    ...describeOne(answer, design),
    ...modelInWords(answer),
    `\nWhere the risk comes from. ${partsInWords(answer)}`,
    partsTable(answer, level),
  ];
}

/** The book's row, and then one for each position. */
export function bookTable(answer: BookAnswer, design: Asked): CsvRow[] {
  const [header, row] = answersTable([answer], design);
  const risks = riskColumns(design.levels);
  const net = sum(answer.positions.map(({ exposure }) => exposure));
  const positions = answer.positions.map((position) => [
    position.name,
    ...header.slice(1).map(() => ""),
    position.exposure,
    position.share,
    ...risks.map(([measure, level]) => position[measure][level]),
  ]);
  return [
    [...header, "exposure", "share", ...risks.map((each) => `part_${each.join("_")}`)],
    [...row, net, 1, ...risks.map(([measure, level]) => answer[measure][level])],
    ...positions,
  ];
}
