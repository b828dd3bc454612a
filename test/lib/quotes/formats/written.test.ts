// The files of test/peers/write_tables.py, which the real pandas, polars, pyarrow and DuckDB wrote.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listSeries, readSeries } from "../../../../lib/quotes/read.ts";
import { formatDate } from "../../../../lib/text/dates.ts";
import { ROOT } from "../../../support/psf.ts";

const FOLDER = join(ROOT, "test/fixtures/written");
const CLOSES = Array.from({ length: 30 }, (_, t) => 100 + t + (t % 3) / 4);
const DATES = {
  days: ["2024-03-04", "2024-04-12", 252],
  weeks: ["2024-03-08", "2024-09-27", 52],
  sundays: ["2024-03-10", "2024-09-29", 52],
  months: ["2024-03-01", "2026-08-01", 12],
  quarters: ["2024-01-01", "2031-04-01", 4],
  years: ["2024-01-01", "2053-01-01", 1],
};

test.each(readdirSync(FOLDER).filter((file) => file.includes("_")))("%s", async (file) => {
  const listed = await listSeries(join(FOLDER, file));
  const names = /by_|long|polars/.test(file) ? ["AAA", "BBB"] : [undefined];
  expect(listed.map(({ name }) => name)).toEqual(names);
  for (const [k, { read }] of listed.entries()) {
    const { values, dates, period } = read();
    expect([...values]).toEqual(CLOSES.map((close) => (k + 1) * close));
    expect([formatDate(dates[0]), formatDate(dates.at(-1)), period.perYear]).toEqual(DATES[file.split("_")[0]]);
  }
});

test("an LZ4 frame of several blocks is read whole", async () => {
  const { values } = await readSeries(join(FOLDER, "long.feather"));
  expect([...values]).toEqual(Array.from({ length: 9000 }, (_, t) => 100 + (t % 97) / 4));
});
