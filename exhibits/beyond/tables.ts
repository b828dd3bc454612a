import type { BeyondTableId } from "../ids.ts";
import {
  bracketed,
  type Entry,
  fixed,
  type Panel,
  signed,
  type TableExhibit,
  type Value,
  whole,
  withErrorColumn,
  yesNo,
} from "../table.ts";
import { counted, percent, plural } from "../wording.ts";
import { type BeyondDesign, DESIGN_RUNS, SAMPLE_LABELS, samplesOf } from "./design.ts";

type Exhibit = TableExhibit<BeyondDesign>;

const NO_MEAN = "A model that is rejected in some markets shows their count, and has no mean.";
const inPerCent = (key: string): Value => ({ key, format: (share) => (100 * share).toFixed(2) });

const periods: Exhibit = {
  title: "The paper's design in both periods",
  stages: ["beyond"],
  caption: ({ earlier, varLevel, setLevel }) =>
    `Each cell's mean QLIKE and its rank, whether it is in the ${percent(setLevel)}% Model Confidence Set, and how often its
    ${percent(varLevel)}% value at risk is hit. The last panel leaves ${earlier.crash.start} to ${earlier.crash.end} out of
    the training days, and keeps the test days.`,
  panels: ({ cells, varLevel }) =>
    Object.entries(DESIGN_RUNS).map(([run, title]) => ({
      title,
      columns: ["Cell", "QLIKE", "Rank", "In MCS", "Hits (%)"],
      words: [0],
      rows: cells.map((cell) => [
        cell,
        fixed(`${run}/qlike/${cell}/squared`, 3),
        whole(`${run}/qlike/${cell}/rank`),
        yesNo(`${run}/mcs/${cell}/member`),
        fixed(`${run}/coverage/${cell}/${percent(varLevel)}/mean`, 2),
      ]),
    })),
};

const crash: Exhibit = {
  title: "The crash in the training days, market by market",
  stages: ["beyond"],
  caption: () =>
    `QLIKE on the earlier sample under the Gaussian and the Student log score, and the Gaussian filter's gain α, with the
    crash in the training days and without. A market that starts after it does not move.`,
  panels: ({ markets }, { note }) => [
    {
      columns: ["Market", "From", ...["G-L", "T-L", "G-L α"].flatMap((label) => [label, `${label}, no crash`])],
      words: [0, 1],
      rows: markets.earlier.map((market) => {
        const both = (key: string, digits: number): Entry[] =>
          ["design", "no-crash"].map((run) => fixed(`earlier/${run}/${key}`, digits));
        const losses = ["G-L", "T-L"].flatMap((cell) => both(`qlike/${market}/${cell}/squared`, 3));
        return [
          market,
          note(`earlier/design/panel/${market}/start`) ?? "",
          ...losses,
          ...both(`fit/${market}/G-L/alpha`, 4),
        ];
      }),
    },
  ],
};

function lossPanel(title: string, key: string, models: string[], { levels }: BeyondDesign, group = "all"): Panel {
  const [tail, hits] = [`fz0/${levels.tail}`, `coverage/${levels.coverage}`];
  const row = (model: string): Entry[] => [
    model,
    ...["qlike", "log", tail].map((loss) =>
      bracketed(fixed(`${key}/${model}/${loss}`, 4), fixed(`${key}/${model}/${loss}/se`, 3)),
    ),
    bracketed(inPerCent(`${key}/${model}/${hits}`), inPerCent(`${key}/${model}/${hits}/se`)),
    ...["qlike", tail].map((loss) => yesNo(`${key}/mcs/${group}/${loss}/${model}/member`)),
    whole(`${key}/${model}/rejected`),
  ];
  const columns = [
    "Model",
    ...["QLIKE", "Log score", "FZ0", "Hits (%)"].map(withErrorColumn),
    "MCS, QLIKE",
    "MCS, FZ0",
    "Rejected",
  ];
  return { title, columns, words: [0], rows: models.map(row) };
}

const lossCaption = ({ levels, draws, setLevel }: BeyondDesign): string =>
  `FZ0 is at ${percent(levels.tail)}% and the hits are of the ${percent(levels.coverage)}% value at risk. In brackets are standard
  errors from ${counted(draws)} stationary-bootstrap draws. The ${percent(setLevel)}% Model Confidence Sets are of each panel's
  models. ${NO_MEAN}`;

const models: Exhibit = {
  title: "Stronger models",
  stages: ["beyond"],
  caption: (design) =>
    `Means over the markets' test days, from one fit on the training days; lower is better. ${lossCaption(design)}`,
  panels: (design) =>
    samplesOf(design).map((sample) => lossPanel(`On ${SAMPLE_LABELS[sample]}`, sample, design.all, design)),
};

const refits: Exhibit = {
  title: "With refits",
  stages: ["beyond"],
  caption: (design) =>
    `The same with a new fit every ${design.refit} days, on all the earlier returns. ${lossCaption(design)}`,
  panels: (design) =>
    samplesOf(design).map((sample) =>
      lossPanel(`On ${SAMPLE_LABELS[sample]}`, `${sample}/yearly`, design.refitted, design),
    ),
};

const lead: Exhibit = {
  title: "The lead over the rivals",
  stages: ["beyond"],
  caption: ({ candidate }) =>
    `Each rival's mean loss less that of ${candidate}, so a positive number favours ${candidate}. The p-values are from the
    paired bootstrap, and are not adjusted.`,
  panels: (design) =>
    samplesOf(design).flatMap((sample) =>
      Object.entries({ [sample]: "one fit", [`${sample}/yearly`]: "refitted" }).map(([key, how]) => {
        const losses = { QLIKE: "qlike", "Log score": "log", FZ0: `fz0/${design.levels.tail}` };
        const cells = (versus: string): Entry[] =>
          Object.values(losses).flatMap((loss) => [
            signed(`${versus}/${loss}/mean`, 4),
            fixed(`${versus}/${loss}/p`, 3),
          ]);
        return {
          title: `On ${SAMPLE_LABELS[sample]}, ${how}`,
          columns: ["Rival", ...Object.keys(losses).flatMap((label) => [label, `${label} p`])],
          words: [0],
          rows: design.rivals.map((rival) => [rival, ...cells(`${key}/${rival}/versus/${design.candidate}`)]),
        };
      }),
    ),
};

const ranges: Exhibit = {
  title: "With the highs and lows",
  stages: ["beyond"],
  caption: (design) =>
    `Each cell with +range and without, in the markets where most training days and most test days have a high above the
    low. ${lossCaption(design)}`,
  panels: (design, { number }) =>
    samplesOf(design).map((sample) => {
      const markets = number(`${sample}/range/markets`) ?? 0;
      const title = `On ${SAMPLE_LABELS[sample]}, in ${plural(markets, "market")}`;
      return lossPanel(title, `${sample}/range`, design.ranged, design);
    }),
};

const prints: Exhibit = {
  title: "Bad prints",
  stages: ["beyond"],
  caption: (design) =>
    `On the paper's sample, each close is wrong by ${design.prints.size} training standard deviations with the given
    probability, and the next is right again. The models are fitted and run on those prices, and scored against the clean
    returns. ${lossCaption(design)}`,
  panels: (design) =>
    [0, ...design.prints.rates].map((rate) =>
      lossPanel(`On ${percent(rate)}% of days`, `prints/${rate}`, design.withRobust, design, "robust"),
    ),
};

export const BEYOND_TABLES: Record<BeyondTableId, Exhibit> = { periods, crash, models, lead, refits, ranges, prints };
