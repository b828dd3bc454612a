// The units of `beyond`, where a market lacks ranges or a fit is rejected.
import { expect, test } from "vitest";
import { fromArrow, toArrow } from "../../pipeline/arrow.ts";
import market from "../../stages/beyond/market.ts";
import panel from "../../stages/beyond/panel.ts";
import walk from "../../stages/beyond/walk.ts";
import { Findings } from "../../stages/findings.ts";
import { average } from "../support/by-hand.ts";
import { expectNear } from "../support/numbers.ts";
import { madeUpReturns } from "../support/quotes.js";

const inputsOf = (files) => ({ names: Object.keys(files), bytes: (name) => files[name] });
const levels = { coverage: 0.01, tail: 0.025 };
const returns = madeUpReturns(600);

/** 400 days train, and 200 test. */
function walked(args, { hasRange = () => true, moves = returns } = {}) {
  const close = new Float64Array(601).fill(100);
  for (let t = 0; t < 600; t++) close[t + 1] = close[t] * Math.exp(moves[t] / 100);
  const [high, low] = [1, -1].map((side) =>
    close.map((price, t) => price * (1 + (hasRange(t) ? side * Math.abs(moves[t - 1] ?? 1) : 0) / 100)),
  );
  const files = {
    quotes: toArrow({ date: close.map((_, t) => t * 864e5), close, high, low }),
    returns: toArrow({ return: moves, train: moves.map((_, t) => Number(t < 400)) }),
  };
  const { files: made, warnings } = walk({ model: "EWMA", refit: 0, tuning: {}, levels, ...args }, inputsOf(files));
  return { days: fromArrow(made.days), warnings };
}

test("a market joins the study of ranges only if most training days and most test days have one", () => {
  const counts = [(t) => t > 150, (t) => t > 250, (t) => t < 450].map(
    (hasRange) => walked({ needsRanges: true }, { hasRange }).days.numbers("date").length,
  );
  expect(counts).toEqual([200, 0, 0]);
});

test("one test day with no loss in its tail rejects a model, and sound refits draw no warning", () => {
  const stalled = walked({}, { moves: returns.map((y, t) => (t > 420 && t < 560 ? 1 : y + 1)) });
  expect([stalled.days.has("qlike"), stalled.warnings]).toEqual([false, [expect.stringContaining("vanishes")]]);
  expect(walked({ refit: 50 }).warnings).toEqual([]);
});

test("the panel leaves out a market with no days, and gives no mean for a model that is rejected anywhere", () => {
  const date = Float64Array.from({ length: 100 }, (_, t) => t * 864e5);
  const lossesFrom = (first) => returns.slice(first, first + 100);
  const daysOf = (first) =>
    toArrow({ date, ...Object.fromEntries(["qlike", "log", "fz0", "hit"].map((name) => [name, lossesFrom(first)])) });
  const merged = (models) => market({}, inputsOf(models)).files.days;
  const markets = {
    A: merged({ a: daysOf(0), b: daysOf(100), c: daysOf(200) }),
    B: merged({ a: daysOf(300), b: daysOf(400), c: toArrow({ date }) }),
    C: merged({ a: toArrow({ date: new Float64Array() }) }),
  };
  const scenario = { key: "k", models: ["a", "b", "c"], references: ["a", "c"], groups: { pair: ["b", "c"] }, levels };
  const settings = { design: { draws: 19, meanBlock: 5, seed: 1 }, set: { level: 0.9, statistic: "range" } };
  const { at, numbers } = new Findings().read(panel({ ...scenario, ...settings }, inputsOf(markets)).files.results);
  const [a, b] = [0, 100].map((first) => average([...lossesFrom(first), ...lossesFrom(first + 300)]));
  expectNear(
    ["markets", "a/rejected", "c/rejected", "a/qlike", "b/versus/a/qlike/mean", "mcs/pair/qlike/b/member"].map((key) =>
      at(`k/${key}`),
    ),
    [2, 0, 1, a, b - a, 1],
    1e-12,
  );
  expect([...numbers.keys()].filter((key) => /\/c\/|a\/versus/.test(key))).toEqual(["k/c/rejected"]);
});
