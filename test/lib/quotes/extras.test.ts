import { expect, test } from "vitest";
import { readSeries } from "../../../lib/index.ts";
import { measuredDays, measuredRows } from "../../support/measured.js";
import { expectNear } from "../../support/numbers.ts";

const days = measuredDays(400);
const rows = measuredRows(days);
const HEADER = "Date,High,Low,Close,RV,X";
const file = (header, lines) => Buffer.from([header, ...lines].join("\n"));
const trueRange = days.range.map((m) => m / 100);

test.each([
  ["plain", file(HEADER, rows), {}],
  ["newest first, in Polish", file("Data,Najwyzszy,Najnizszy,Zamkniecie,a,b", rows.toReversed()), {}],
  ["named by flags", file("Date,Top,Bottom,Last,RV,X", rows), { high: "Top", low: "bottom" }],
  [
    "long",
    file(
      `Ticker,${HEADER}`,
      rows.flatMap((row) => [
        ["A", row[0], 3, 1, 2, 1, 1],
        ["B", ...row],
      ]),
    ),
    { symbol: "B" },
  ],
  [
    "wide",
    file(
      "Date,A.High,A.Low,A.Close,B.High,B.Low,B.Close",
      rows.map(([date, ...bar]) => [date, 3, 1, 2, ...bar.slice(0, 3)]),
    ),
    { symbol: "B" },
  ],
  ...[{}, { column: "Adj Close" }].map((options) => [
    "with a split",
    file(
      "Date,High,Low,Close,Adj Close",
      rows.map(([date, ...bar], t) => [date, ...bar.slice(0, 3).map((price) => (t < 200 ? 2 * price : price)), bar[2]]),
    ),
    options,
  ]),
])("the true range is found in a file that is %s", async (_, bytes, options) => {
  const { extras, rangeReport } = await readSeries(bytes, { range: true, ...options });
  expectNear(extras.range, trueRange, 1e-12);
  expect(rangeReport).toEqual({ isSound: true, notes: [], warnings: [] });
});

test("the range reaches back to the last close, and days without one are counted", async () => {
  const lines = [
    "2020-01-06,11,9,10",
    "2020-01-07,13,12,12.5",
    "2020-01-08,12,12,12",
    "2020-01-09,11,12,11.5",
    "2020-01-10,,9,10",
    "2020-01-13,9,8,8",
  ];
  const { extras, rangeReport } = await readSeries(file("Date,High,Low,Close", lines), { range: true });
  expect([...extras.range].map((m) => Math.exp(m).toFixed(4))).toEqual(["1.3000", "NaN", "NaN", "NaN", "1.2500"]);
  expect(rangeReport).toMatchObject({
    isSound: false,
    notes: [expect.stringMatching(/^3 days had no range, 1 of them with a high below/)],
  });
});

test.each([
  ["Date,Low,High,Close,RV,X", rows, /high is below its low on 400 days/],
  ["Date,A,B,Close,RV,X", rows, /no columns of highs and lows/],
  [HEADER, rows.map((row) => row.with(3, row[3] / 2)), /not on its basis/],
])("%s gives no range, and says why", async (header, lines, problem) => {
  expect((await readSeries(file(header, lines), { range: true })).rangeReport.problem).toMatch(problem);
});

test("a range or a regressor that knows the next day is pointed out", async () => {
  const early = rows.slice(0, -1).map((row, t) => {
    const next = rows[t + 1];
    return [row[0], (row[3] * next[1]) / next[3], (row[3] * next[2]) / next[3], row[3], next[4], row[4]];
  });
  const read = (options) => readSeries(file(HEADER, early), options);
  expect((await read({ range: true })).rangeReport).toMatchObject({
    isSound: false,
    warnings: [{ kind: "lookahead" }],
  });
  for (const options of [{ regressor: ["log(RV)"] }, { measure: "RV" }])
    expect((await read(options)).warnings).toMatchObject([{ kind: "lookahead" }]);
  expect((await read({ regressor: ["log(X)"], measure: "X" })).warnings).toEqual([]);
});

test("--with joins by date: a missing x is the last known, a missing measure is missing, and both are counted", async () => {
  const other = file(
    "Day;Close",
    rows
      .filter((_, t) => t % 10 !== 5)
      .map((row) => `${row[0]};${row[4]}`)
      .toReversed(),
  );
  const { extras, notes } = await readSeries(file(HEADER, rows), {
    with: [other],
    regressor: ["log(Close)", "X"],
    measure: "close",
  });
  expectNear(
    extras.regressors["log(Close)"],
    rows.map((_, t) => Math.log(rows[t % 10 === 5 ? t - 1 : t][4])),
    1e-12,
  );
  expect([...extras.regressors.X]).toEqual(days.regressors.x);
  expect([...extras.measure]).toEqual(rows.map((row, t) => (t % 10 === 5 ? Number.NaN : row[4])).slice(1));
  expect(notes.filter((note) => note.startsWith("40 days had no"))).toHaveLength(2);
});

test.each([
  [{ regressor: ["VIX"] }, /no column "VIX" for --regressor.*--with.*"RV"/],
  [{ high: "Top" }, /no column of values "Top" for --high/],
  [{ regressor: ["log(X)"] }, /line \d+: "X" is .*no log/],
  [{ regressor: ["X", "X"] }, /named twice/],
  [{ measure: "X" }, /is no variance/],
  [
    {
      measure: "V",
      with: [
        file(
          "Date,V",
          rows.slice(0, 30).map((row) => [row[0], row[4]]),
        ),
      ],
    },
    /shares only 29 of its 400 dates/,
  ],
  [{ measure: "V", with: [file("V", ["1.5", "2.5"])] }, /no dates/],
])("bad columns are refused (%#)", async (options, message) => {
  await expect(readSeries(file(HEADER, rows), options)).rejects.toThrow(message);
});
