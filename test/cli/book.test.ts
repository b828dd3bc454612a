import { expect, test } from "vitest";
import { backtestBook, forecastBook } from "../../lib/index.ts";
import { madeUpBook, pricesOf } from "../support/books.js";
import { expectNear, expectPrinted } from "../support/numbers.ts";
import { psf, psfJson, read, scratch, write } from "../support/psf.ts";
import { weekday } from "../support/quotes.js";

const NAMES = ["AAA", "BBB", "LOW"];
const columns = madeUpBook(3, 600);
const prices = columns.map(pricesOf);
const folder = scratch();
const table = (file, header, rows) => write(folder, file, [header, ...rows].join("\n"));
const wide = prices[0].map((_, t) => [weekday(t), ...prices.map((each) => each[t])]);
table("wide.csv", `Date,${NAMES}`, wide);
table("early.csv", `Date,${NAMES}`, wide.slice(0, 560));
table(
  "long.csv",
  "Date,Ticker,Close",
  wide.flatMap(([date, ...row]) => row.map((price, i) => [date, NAMES[i], price])),
);
table(
  "returns.csv",
  `Date,${NAMES}`,
  Array.from(columns[0], (_, t) => [weekday(t), ...columns.map((each) => each[t])]),
);
for (const [i, name] of NAMES.entries()) {
  table(
    `files/${name}.csv`,
    "Date,Close",
    wide.map((row) => [row[0], row[i + 1]]),
  );
  table(
    `gaps/${name}.csv`,
    "Date,Close",
    wide.filter((_, t) => i !== 1 || t % 50 !== 7).map((row) => [row[0], row[i + 1]]),
  );
}
const SIZES = [30, -10, 20];
for (const kind of ["value", "quantity", "weight"])
  table(
    `${kind}.csv`,
    `name,${kind}`,
    NAMES.map((name, i) => [name, SIZES[i]]),
  );
const bookOf = (exposures, all = columns) =>
  NAMES.map((name, i) => ({ name, exposure: exposures[i], returns: all[i] }));
const forecast = async (file, kind, ...flags) =>
  (await psfJson(folder, ["forecast", file, "--positions", `${kind}.csv`, ...flags])).json.book;

test("many files, a wide file and a long one give the library's book, in money or per cent", async () => {
  const model = ["--model", "GARCH-N"];
  const found = await Promise.all([
    forecast("files", "value", ...model),
    forecast("wide.csv", "quantity", ...model),
    forecast("long.csv", "weight", ...model),
    forecast("returns.csv", "weight", "--returns", ...model),
  ]);
  const exposures = [SIZES, SIZES.map((size, i) => size * prices[i].at(-1)), SIZES.map((size) => 100 * size), SIZES];
  expectNear(
    found.map((book) => book.var[0.01]),
    exposures.map((each) => forecastBook(bookOf(each), { model: "GARCH-N" }).var[0.01]),
    1e-6,
  );
  expect(found.map(({ unit }) => unit)).toEqual(["money", "money", "per cent", "the file's units"]);
  expect(found[0]).toMatchObject({ asOf: weekday(600), correlation: null, warnings: [] });
});

test("the join says what it lost, and returns run from one shared date to the next", async () => {
  const model = "DCC-T:GARCH-N";
  const { stdout, stderr } = await psf(folder, ["forecast", "gaps", "--positions", "value.csv", "--model", model]);
  expect(stderr).toContain("lost 12 dates of 601: BBB lacks 12.");
  const shared = prices.map((all) => all.filter((_, t) => t % 50 !== 7));
  const wanted = forecastBook(
    bookOf(
      SIZES,
      shared.map((all) => all.slice(1).map((price, t) => price / all[t] - 1)),
    ),
    { model },
  );
  for (const { name, exposure, share, ...part } of wanted.positions)
    expectPrinted(stdout, name, [exposure, 100 * share, part.var[0.01], part.es[0.01]]);
  const [loss, beyond] = [wanted.var, wanted.es].map((risk) => (-risk[0.01]).toPrecision(4));
  expect(stdout.split("\n")[0]).toContain(`1% chance of losing more than ${loss}. If it does, it loses ${beyond}`);
});

test("with --differences an exposure is the money for each unit of change", async () => {
  const changes = prices
    .map((all) => all.filter((_, t) => t % 50 !== 7))
    .map((all) => all.slice(1).map((price, t) => price - all[t]));
  const { variance } = await forecast("gaps", "quantity", "--differences", "--model", "GARCH-N");
  expectNear(variance, forecastBook(bookOf(SIZES, changes), { model: "GARCH-N" }).variance, 1e-6);
});

test.each(["DCC-N:GARCH-N", "GARCH-N"])("%s is saved, and carries on through later days", async (model) => {
  const file = `${model.length}.json`;
  await forecast("early.csv", "value", "--model", model, "--save", file);
  const padded = columns.map((returns) => [...returns, 0.01]);
  const [wanted] = backtestBook(bookOf(SIZES, padded), { models: [model], train: 559.5 / 601, refit: 0 }).daily;
  const loaded = await forecast("wide.csv", "value", "--load", file);
  expectNear([loaded.var[0.01], loaded.filtered], [wanted.var[0.01].at(-1), 41], 1e-6);

  table(
    `${file}.csv`,
    "name,value",
    NAMES.map((name) => [name, 5]),
  );
  const saved = JSON.parse(read(folder, file));
  write(
    folder,
    `bad-${file}`,
    JSON.stringify({
      ...saved,
      book: { ...saved.book, fit: { ...saved.book.fit, estimates: { ...saved.book.fit.estimates, b: 1.5 } } },
    }),
  );
  const [resized, damaged, alone] = await Promise.all([
    psf(folder, ["forecast", "wide.csv", "--positions", `${file}.csv`, "--load", file]),
    psf(folder, ["forecast", "wide.csv", "--positions", "value.csv", "--load", `bad-${file}`]),
    psf(folder, ["forecast", "wide.csv", "--save", file]),
  ]);
  expect([resized.status, damaged.status, alone.status]).toEqual([model === "GARCH-N" ? 2 : 0, 2, 2]);
  expect([saved.formatVersion, JSON.parse(read(folder, file))]).toEqual([3, saved]);
});

test("a book's backtest has a DCC among its models, and its report shows the shares", { tags: "slow" }, async () => {
  const { json } = await psfJson(folder, [
    "backtest",
    "wide.csv",
    "--positions",
    "value.csv",
    "--refit",
    "0",
    "--out",
    "out",
  ]);
  const wanted = backtestBook(bookOf(SIZES), { refit: 0 }).models;
  expect(json.models.map(({ requested }) => requested)).toContain("DCC-T:GARCH-N");
  expectNear(
    json.models.map(({ qlike }) => qlike),
    wanted.map(({ qlike }) => qlike),
    1e-6,
  );
  expectNear(
    json.positions.reduce((all, { share }) => all + share, 0),
    1,
    1e-12,
  );
  for (const { share } of json.positions)
    expect(read(folder, "out/report.html")).toContain(`<td>${(100 * share).toFixed(1)}%</td>`);
});

table("typo.csv", "name,value", [
  ["AAA", 1],
  ['"B\nBC"', 2],
]);
table("short.csv", `Date,${NAMES}`, wide.slice(0, 59));
test.each([
  ["forecast wide.csv --positions typo.csv", /"B BC" has no prices. Did you mean "BBB"/],
  ["forecast returns.csv --returns --positions value.csv", /units of the returns .* are unknown/],
  ["forecast short.csv --positions value.csv", /share only 59 dates/],
  ["forecast files gaps --positions value.csv", /could be any of/],
  ["forecast wide.csv --model DCC-T:GARCH-N", /--positions/],
])("psf %s is refused", async (command, message) => {
  expect(await psf(folder, command.split(" "))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("the positions' own flags reach the reader, and need --positions", async () => {
  table("own.csv", "Who;How many", [...NAMES.map((name, i) => `${name};${SIZES[i]}.000`), "Float;5"]);
  const flags = "--positions-name 1 --positions-size 2 --positions-units shares --positions-decimal comma";
  const [{ positions }, stray] = await Promise.all([
    forecast("wide.csv", "own", "--model", "EWMA", ...flags.split(" "), "--positions-cash", "Float"),
    psf(folder, ["forecast", "wide.csv", "--positions-sheet", "Holdings"]),
  ]);
  expectNear(
    NAMES.map((name) => positions.find((position) => position.name === name).exposure),
    SIZES.map((size, i) => 1000 * size * prices[i].at(-1)),
    1e-9,
  );
  expect(stray).toMatchObject({ status: 2, stderr: expect.stringContaining("--positions-sheet says how") });
});
