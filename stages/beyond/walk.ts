import { estimateModel } from "../../lib/estimation/fit.ts";
import { dailyForecasts, segmentsOf } from "../../lib/evaluation/daily.ts";
import { fitDays, refitsAfter } from "../../lib/evaluation/refits.ts";
import { fz0Loss, hitsOf } from "../../lib/inference/tail-losses.ts";
import { parseModel } from "../../lib/models/names.ts";
import { createRandom } from "../../lib/numerics/random.ts";
import { standardDeviation } from "../../lib/numerics/statistics.ts";
import { withBadPrints } from "../../lib/theory/bad-prints.ts";
import { fromArrow, toArrow } from "../../pipeline/arrow.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import type { Params } from "../params/schema.ts";
import { readSample, returnsOfQuotes } from "../preprocess/sample.ts";

interface Args {
  model: string;
  refit: number;
  tuning: Params["model"];
  levels: Params["beyond"]["levels"];
  prints?: { rate: number; size: number; seed: number; market: string };
}

/** One model's daily losses in one market. It sees the bad prints, if there are any, and is scored on the clean returns. */
export default function walk({ model, refit, tuning, levels, prints }: Args, inputs: Inputs): Outcome {
  const { dates, returns: clean } = returnsOfQuotes(fromArrow(inputs.bytes("quotes")));
  const { train } = readSample(inputs.bytes("returns"));
  const size = prints ? prints.size * standardDeviation(clean.subarray(0, train)) : 0;
  const seen = prints
    ? withBadPrints(clean, prints.rate, size, createRandom(prints.seed, `prints/${prints.market}`))
    : clean;
  const date = dates.subarray(train);
  const rejected = (reason: string | null): Outcome => ({
    files: { days: toArrow({ date }) },
    warnings: [`the fit is rejected: ${reason}.`],
  });

  const design = { ...tuning, train, refit };
  const first = estimateModel(seen.subarray(0, train), parseModel(model), design);
  if (!first.estimates.accepted) return rejected(first.estimates.reason);
  const refits = refitsAfter(seen, model, design, first.warm);
  const test = clean.subarray(train);
  const segments = segmentsOf(seen, fitDays(seen.length, design), [first.estimates, ...refits]);
  const daily = dailyForecasts(test, segments, [levels.coverage, levels.tail]);
  if (daily.es[levels.tail].some((shortfall) => shortfall >= 0))
    return rejected("its variance vanishes on some test day");
  const columns = {
    date,
    qlike: daily.qlike,
    log: daily.logScore,
    fz0: fz0Loss(test, daily.var[levels.tail], daily.es[levels.tail], levels.tail),
    hit: hitsOf(test, daily.var[levels.coverage]),
  };
  const failed = refits.filter((fit) => fit === null).length;
  return {
    files: { days: toArrow(columns) },
    warnings: failed > 0 ? [`${failed} of its refits are rejected, and keep the estimates before them.`] : [],
  };
}
