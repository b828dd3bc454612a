import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { backtest, backtestBook, forecastBook, forecastRisk, readData } from "../../../lib/index.ts";
import { expectNear } from "../../support/numbers.ts";
import { scratch } from "../../support/psf.ts";
import { madeUpReturns, weekday } from "../../support/quotes.js";

// Log returns in per cent, as wild as a coin's, and wilder still in their first half.
const logReturns = madeUpReturns(1200, "coin").map((y, t) => y * (t < 600 ? 7 : 3));
const position = (exposure) => [{ name: "COIN", exposure, returns: logReturns.map((y) => Math.expm1(y / 100)) }];

function fileUpTo(day) {
  let close = 100;
  const rows = [0, ...logReturns.slice(0, day)].map((y, t) => {
    close *= Math.exp(y / 100);
    return `${weekday(t)},${close}`;
  });
  return { name: "COIN.csv", bytes: Buffer.from(["Date,Close", ...rows].join("\n")) };
}
const bookUpTo = (day, size = "value") => readData(fileUpTo(day), { positions: Buffer.from(`name,${size}\nCOIN,100`) });
const figuresOf = (risk) => [...Object.values(risk.var), ...Object.values(risk.es)];

describe("one long position", () => {
  test.each([
    ["T-L+all", 10],
    ["T-L+all+prior", 60],
    ["GARCH-N", 60],
  ])("under %s its risk over %i days is that of its series, in simple returns", async (model, horizon) => {
    const { book } = await forecastRisk(await bookUpTo(1200), { model, horizon });
    const { series } = await forecastRisk(await readData(fileUpTo(1200)), { model, horizon });
    expectNear(figuresOf(book), figuresOf(series[0].simple), 1e-3);
    const lastDay = (answer) => answer.days.at(-1).var[0.01];
    expectNear(lastDay(book), 100 * Math.expm1(lastDay(series[0]) / 100), 1e-2);
  });

  test("its first day is the forecast for one day, which takes no second fit", () => {
    const [oneDay, tenDays] = [1, 10].map((horizon) => forecastBook(position(100), { model: "T-L", horizon }));
    expect(figuresOf(tenDays.days[0])).toEqual(figuresOf(oneDay));
    expect([oneDay, tenDays].map(({ fit }) => "growth" in fit)).toEqual([false, true]);
  });

  test("a backtest forecasts each period as its series does, through refits", () => {
    const options = { models: ["T-L+nu"], horizon: 10, refit: 60, train: 0.8, levels: [0.05] };
    const [ofBook] = backtestBook(position(100), options).daily;
    const [ofSeries] = backtest(logReturns, options).daily;
    const inSimpleReturns = Array.from(ofSeries.var[0.05], (y) => 100 * Math.expm1(y / 100));
    expectNear([...ofBook.var[0.05]], inSimpleReturns, 1e-2);
    expectNear([...ofBook.pit], [...ofSeries.pit], 1e-3);
  });
});

describe("a long book that was saved for one day", () => {
  async function saved(size) {
    const path = join(scratch(), "book.json");
    await forecastRisk(await bookUpTo(1100, size), { model: "T-L", save: path });
    return path;
  }
  const edit = (path, change) => writeFileSync(path, JSON.stringify(change(JSON.parse(readFileSync(path, "utf8")))));
  const withGrowth = (file, growth) => ({ ...file, book: { ...file.book, fit: { ...file.book.fit, growth } } });

  test("it carries on to any horizon as its saved series does", async () => {
    const ofSeries = join(scratch(), "series.json");
    await forecastRisk(await readData(fileUpTo(1100)), { model: "T-L", save: ofSeries });
    const { series } = await forecastRisk(await readData(fileUpTo(1200)), { load: ofSeries, horizon: 20 });
    const { book } = await forecastRisk(await bookUpTo(1200), { load: await saved(), horizon: 20 });
    expectNear(figuresOf(book), figuresOf(series[0].simple), 1e-3);
  });

  test("without the fit to its growth, as in formats 1 and 2, it compounds the fit to its profit", async () => {
    const load = await saved();
    const now = await forecastRisk(await bookUpTo(1100), { load, horizon: 5 });
    edit(load, (file) => ({ ...withGrowth(file, undefined), formatVersion: 2 }));
    const { book } = await forecastRisk(await bookUpTo(1100), { load, horizon: 5 });
    expect(book.var[0.05]).not.toBe(now.book.var[0.05]);
    expectNear(book.var[0.05] / now.book.var[0.05], 1, 0.1);
  });

  test("a damaged fit to its growth is refused", async () => {
    const load = await saved();
    edit(load, (file) => {
      const { growth } = file.book.fit;
      return withGrowth(file, { ...growth, estimates: { ...growth.estimates, phi: 1.5 } });
    });
    await expect(forecastRisk(await bookUpTo(1100), { load })).rejects.toThrow(/phi is 1.5/);
  });
});

test.each([
  [-100, { model: "T-L" }],
  [100, { model: "EWMA", mean: "zero" }],
])("a position of %i under %j is compounded from the fit to its profit", (exposure, options) => {
  const { fit, compounded } = forecastBook(position(exposure), { ...options, horizon: 2 });
  expect(["growth" in fit, compounded]).toEqual([false, true]);
});
