import { describe, expect, test } from "vitest";
import { partsInWords } from "../../../exhibits/analyst/book-text.ts";
import { riskInWords } from "../../../exhibits/analyst/forecast-text.ts";
import { forecastRisk } from "../../../lib/analysis/forecast.ts";
import { readData } from "../../../lib/index.ts";
import { madeUpBook, pricesOf } from "../../support/books.js";
import { weekday } from "../../support/quotes.js";

const DAYS = 400;
const [first, second] = madeUpBook(2, DAYS);
const fileOf = (name, prices) => ({
  name: `${name}.csv`,
  bytes: Buffer.from(["Date,Close", ...prices.map((price, t) => `${weekday(t)},${price}`)].join("\n")),
});
const misprinted = (day, times) => pricesOf(first).map((price, t) => (t === day ? times * price : price));

async function forecast(prices, sizes, options = {}, other = pricesOf(second)) {
  const files = [fileOf("AAA", prices), fileOf("BBB", other)];
  const data = await readData(files, { positions: Buffer.from(`name,value\nAAA,${sizes[0]}\nBBB,${sizes[1]}`) });
  const report = await forecastRisk(data, { model: "EWMA", ...options });
  return { ...report.book, pasts: report.details.pasts };
}
const unreliable = ({ warnings }) => warnings.filter(({ severity }) => severity === "unreliable");

describe("a price that is a hundred times too high", () => {
  test("no figure of a long book passes what it holds, and the headline says that all may be lost", async () => {
    const book = await forecast(misprinted(DAYS - 3, 100), [600, 400], { horizon: 2, past: "year" });
    const figures = [book.next, book.previous, book.days[0], book.days[0].cumulative].map(({ es }) => es[0.01]);
    expect([book.largestLoss, ...figures]).toEqual([1000, -1000, -1000, -1000, -1000]);
    expect(Math.min(...book.pasts[0].var[0.01])).toBe(-1000);
    const oneDay = await forecast(misprinted(DAYS - 3, 100), [600, 400]);
    expect(riskInWords("it", oneDay, 0.01)).toMatch(/a 1% chance or more of losing all of its 1,?000\./);
  });

  test("the book is unreliable, and the warning names the day and the position", async () => {
    const book = await forecast(misprinted(100, 100), [-600, 400]);
    const times = (0.6 * (100 * (1 + first[99]) - 1)).toPrecision(2);
    expect(unreliable(book)).toMatchObject([
      { kind: "spike", message: expect.stringContaining(`On ${weekday(100)} AAA moves the book by ${times} times`) },
    ]);
    expect(book.largestLoss).toBeNull();
  });

  test("in a position too small to move the book, it is only a caution", async () => {
    expect(unreliable(await forecast(misprinted(100, 100), [1, 1000]))).toEqual([]);
  });
});

test("a part that is more than its position holds is said to be overstated", async () => {
  const wild = pricesOf(first.map((r) => 8 * r));
  const [oneDay, oneYear] = await Promise.all([1, 250].map((horizon) => forecast(wild, [100, 300], { horizon })));
  expect(oneYear.positions.find(({ name }) => name === "AAA").es[0.01]).toBeLessThan(-100);
  expect(partsInWords(oneYear)).toContain("AAA cannot lose more than is held");
  expect(partsInWords(oneDay)).not.toContain("cannot lose");
});

test("a value at risk that is a gain is called one", async () => {
  const rising = (returns) => pricesOf(returns.map((r) => 0.001 + r / 1000));
  const book = await forecast(rising(first), [500, 500], {}, rising(second));
  expect(riskInWords("it", book, 0.05)).toMatch(
    /chance of gaining less than 0\.9\d+\. If it does, it gains 0\.9\d+ on/,
  );
});
