// Our own fixtures, with made-up numbers, in the layouts that people have.
import { existsSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { utils, write as writeBook } from "@e965/xlsx";
import { columnFromArray, dateDay, float64, tableFromColumns, tableToIPC } from "@uwdata/flechette";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { parseQuotes, readSeries } from "../../../lib/quotes/read.ts";
import { formatDate } from "../../../lib/text/dates.ts";
import { SHARED, scratch, write } from "../../support/psf.ts";

const bytesOf = (file) => (typeof file === "string" ? Buffer.from(file) : file);
const readFrom = (file, options) => readSeries(bytesOf(file), options);
const lines = (...rows) => `${rows.join("\n")}\n`;

const PLAIN = lines("Date,Close", "2021-03-12,1234.5", "2021-03-15,1240.25", "2021-03-16,999");
const POLISH = lines("Data,Otwarcie,Zamknięcie", "2021-03-12,1,1234.5", "2021-03-15,1,1240.25", "2021-03-16,1,999");
const dated = (...dates) =>
  lines("Date;Close", ...["1234.5", "1240.25", "999"].map((close, i) => `${dates[i]};${close}`));

function workbook(sheets) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return writeBook(book, { type: "buffer", bookType: "xlsx", compression: true });
}
const serial = (v) => ({ t: "n", v, z: "dd/mm/yyyy" });
const SHEET = [
  ["Made-up index"],
  [],
  ["Date", "Close"],
  [serial(44267), 1234.5],
  [serial(44270), 1240.25],
  [serial(44271), 999],
];
const arrow = (format) =>
  tableToIPC(
    tableFromColumns({
      date: columnFromArray(
        [12, 13, 15, 16].map((day) => new Date(Date.UTC(2021, 2, day))),
        dateDay(),
      ),
      close: columnFromArray([1234.5, null, 1240.25, 999], float64()),
    }),
    { format },
  );

test.each([
  ["plain CSV", PLAIN],
  ["Windows line ends and a byte-order mark", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`],
  ["old Mac line ends", PLAIN.replaceAll("\n", "\r")],
  ["tabs and capitals", PLAIN.replaceAll(",", "\t").toUpperCase()],
  ["UTF-16", iconv.encode(PLAIN, "utf-16")],
  ["a Polish header", POLISH],
  ["a Polish header in windows-1250", iconv.encode(POLISH, "windows-1250")],
  ["a Japanese header in Shift JIS", iconv.encode(PLAIN.replace("Date,Close", "日付,終値"), "shift_jis")],
  [
    "a title and empty rows",
    `Made-up index\nExported: 2021-04-01\n\n${PLAIN.replace("\n2021-03-15", "\n\n,\n2021-03-15")}`,
  ],
  ["no header", PLAIN.replace("Date,Close\n", "")],
  [
    "yfinance's three header rows",
    lines(
      "Price,Close,High",
      "Ticker,^X,^X",
      "Date,,",
      "2021-03-12,1234.5,2000",
      "2021-03-15,1240.25,2000",
      "2021-03-16,999,2000",
    ),
  ],
  [
    "Yahoo's null rows",
    lines(
      "Date,Close,Adj Close",
      "2021-03-11,null,null",
      "2021-03-12,1234.5,1",
      "2021-03-15,1240.25,1",
      "2021-03-16,999,1",
    ),
    1,
  ],
  [
    "FRED's dots, NA and empty cells",
    lines(
      "DATE,VALUE",
      "2021-03-10,.",
      "2021-03-11,NA",
      "2021-03-12,1234.5",
      "2021-03-13,",
      "2021-03-15,1240.25",
      "2021-03-16,999",
    ),
    3,
  ],
  [
    "Nasdaq.com, newest first",
    lines("Date,Close/Last,Open", "03/16/2021,$999,$1", "03/15/2021,$1240.25,$1", "03/12/2021,$1234.50,$1"),
  ],
  [
    "Investing.com with semicolons",
    lines(
      "Date;Price;Vol.;Change %",
      "03/16/2021;999.00;1.2B;-1%",
      "03/15/2021;1,240.25;1.1B;2%",
      "03/12/2021;1,234.50;1B;1%",
    ),
  ],
  [
    "German decimal commas",
    lines("Datum;Schlusskurs", "12.03.2021;1.234,50", "15.03.2021;1.240,25", "16.03.2021;999,00"),
  ],
  [
    "offsets that change with daylight saving",
    dated("2021-03-12 00:00:00-05:00", "2021-03-15 00:00:00-04:00", "2021-03-16 00:00:00-04:00"),
  ],
  ["midnight in Tokyo", dated("2021-03-12T00:00:00+09:00", "2021-03-15T00:00:00+09:00", "2021-03-16T00:00:00+09:00")],
  ["month names", dated("Mar 12, 2021", "15-Mar-21", "16 März 2021")],
  ["compact dates", dated(20210312, 20210315, 20210316)],
  ["Unix times", dated(1615507200, 1615766400, 1615852800)],
  ["a repeated row and a total", `${PLAIN}2021-03-16,999\nTotal,3473.75\n`, 2],
  ["a workbook with a title", workbook({ Prices: SHEET })],
  ["an Arrow file with a null", arrow("file"), 1],
  ["an Arrow stream", arrow("stream"), 1],
])("%s is read rightly", async (_, file, dropped = 0) => {
  const series = await readFrom(file);
  expect({ ...series, values: [...series.values], dates: Array.from(series.dates, formatDate) }).toMatchObject({
    kind: "prices",
    dropped,
    values: [1234.5, 1240.25, 999],
    dates: ["2021-03-12", "2021-03-15", "2021-03-16"],
  });
});

test("in a Brazilian file 120.283 is 120283, and the reader says why", async () => {
  const file = lines(
    '\ufeff"Data","Último","Vol.","Var%"',
    '"30.12.2024","120.283","8,90M","0,01%"',
    '"27.12.2024","119.500","8,94M","-0,67%"',
  );
  const { values, notes } = await readFrom(file);
  expect([...values]).toEqual([119500, 120283]);
  expect(notes.join()).toContain('"120.283" was read as 120283');
});

test("a padded column with no dates, under a remark, is read as returns", async () => {
  const series = await readFrom(lines("# Exported: 2022-06-07", "FX", "   0.125  ", "  -0.25 ", "  -1e-2", " 0.5"));
  expect({ ...series, values: [...series.values] }).toMatchObject({
    kind: "returns",
    dates: null,
    values: [0.125, -0.25, -0.01, 0.5],
  });
});

test("an open, high or low of 0 is missing, and never a price", async () => {
  const { ranges } = await parseQuotes(
    bytesOf(lines("Date,Open,High,Low,Close", "2021-03-12,0,3,1,2", "2021-03-15,2,3,1,2")),
    "x",
  );
  expect([...ranges.open]).toEqual([Number.NaN, 2]);
});

const STACKED = lines(
  "symbol,date,close",
  "AAA,2021-03-12,1",
  "BBB,2021-03-12,7",
  "AAA,2021-03-15,2",
  "BBB,2021-03-15,8",
);

test.each([
  ["--symbol", STACKED, { symbol: "BBB" }, [7, 8]],
  ["--column", lines("Date,Gold,Oil", "2021-03-12,1.5,7.5", "2021-03-15,2.5,8.5"), { column: "oil" }, [7.5, 8.5]],
  ["--date-format", lines("Date,Close", "01/02/2021,7", "02/01/2021,8"), { dateFormat: "DD/MM/YYYY" }, [8, 7]],
  ["--decimal", lines("Date;Close", "2021-03-12;1.234", "2021-03-15;1.250"), { decimal: "," }, [1234, 1250]],
  ["--returns", lines("Date,Close", "2021-03-12,1", "2021-03-15,-3.2"), { returns: true }, [1, -3.2]],
  [
    "--encoding",
    iconv.encode(lines("Date,Τιμή,Όγκος", "2021-03-12,7.5,1", "2021-03-15,8.5,3"), "windows-1253"),
    { encoding: "windows-1253", column: "Τιμή" },
    [7.5, 8.5],
  ],
  ["--sheet", workbook({ One: SHEET, Two: SHEET.slice(0, 5) }), { sheet: "Two" }, [1234.5, 1240.25]],
])("an ambiguous file asks for %s, which settles it", async (flag, file, options, values) => {
  await expect(readFrom(file)).rejects.toThrow(flag);
  expect([...(await readFrom(file, options)).values]).toEqual(values);
});

test("--timezone dates an instant by the exchange's clock", async () => {
  const { dates } = await readFrom(dated("2021-03-11T23:00:00Z", "2021-03-14T23:00:00Z", "2021-03-15T23:00:00Z"), {
    timezone: "Australia/Sydney",
  });
  expect(Array.from(dates, formatDate)).toEqual(["2021-03-12", "2021-03-15", "2021-03-16"]);
});

test.each([
  [`${PLAIN}2021-03-15,1241\n`, /line 5: 2021-03-15 is a duplicate date/],
  [PLAIN.replace("999", "0"), /line 4: the close is "0", but prices must be positive/],
  [PLAIN.replace("999", "about 9"), /line 4: the close is "about 9", which is not a number/],
  [PLAIN.replace("03-16", "02-30"), /line 4: "2021-02-30" is not a date/],
  [PLAIN.replace("1240.25", "1,240.25"), /line 3: it has 3 fields/],
  ["", /empty/],
  ["Date,Close\n", /no rows/],
  ["Date\n2021-03-12\n2021-03-15\n", /no column of values/],
  ["<!DOCTYPE html><html>", /web page/],
  [workbook({ Prices: SHEET }).subarray(0, 300), /damaged/],
])("a bad file gets an error that names the cause (%#)", async (file, message) => {
  await expect(readFrom(file)).rejects.toThrow(message);
});

test("any prices survive any separator, decimal mark, quoting and order", async () => {
  const prices = fc.array(fc.integer({ min: 1, max: 1e9 }), { minLength: 3, maxLength: 12 });
  const law = fc.asyncProperty(
    prices,
    fc.constantFrom(";", "\t", "|"),
    fc.constantFrom("en", "de", "fr"),
    fc.boolean(),
    fc.boolean(),
    async (cents, separator, locale, quoted, reversed) => {
      const rows = cents.map((cent, i) => [
        `2021-03-${10 + i}`,
        (cent / 100).toLocaleString(locale, { minimumFractionDigits: 2 }),
      ]);
      const file = [["Date", "Close"], ...(reversed ? rows.toReversed() : rows)].map((row) =>
        row.map((cell) => (quoted ? `"${cell}"` : cell)).join(separator),
      );
      expect([...(await readFrom(lines(...file))).values]).toEqual(cents.map((cent) => cent / 100));
    },
  );
  await fc.assert(law, { seed: 1, numRuns: 60 });
});

test("a file past a limit is refused", async () => {
  const huge = write(scratch(), "huge.csv", PLAIN);
  truncateSync(huge, 501e6);
  await expect(readSeries(huge)).rejects.toThrow(/larger than 500 MB/);
  await expect(readFrom(Buffer.alloc(10_001_000, "1\n"))).rejects.toThrow(/more than 5000000 rows/);
  const bomb = workbook({ Prices: SHEET });
  bomb.writeUInt32LE(300e6, bomb.indexOf("PK\x01\x02", 0, "latin1") + 24);
  await expect(readFrom(bomb)).rejects.toThrow(/unpacks to more than 250 MB/);
});

describe.skipIf(!existsSync(SHARED))("the real sample files", () => {
  test.each([
    ["samples/yfinance_3row_header.csv", "prices", 297, "2008-01-02"],
    ["samples/yahoo_classic_null_rows.csv", "prices", 288, "1987-12-30"],
    ["samples/yfinance_tz_dates.csv", "prices", 299, "2005-08-30"],
    ["samples/stooq_polish_header.csv", "prices", 299, "2000-01-03"],
    ["samples/investing_ptbr_quoted.csv", "prices", 299, "2023-10-19"],
    ["samples/investing_semicolon_thousands.csv", "prices", 299, "2022-04-26"],
    ["samples/nasdaq_com.csv", "prices", 299, "2020-02-21"],
    ["samples/nasdaq100_returns.csv", "returns", 3215, "2001-01-03"],
    ["benchmarks/dem2gbp.csv", "returns", 1974, null],
  ])("%s holds %s in %d rows", async (file, kind, rows, first) => {
    const { values, dates, ...series } = await readSeries(join(SHARED, file));
    expect([series.kind, values.length, dates && formatDate(dates[0])]).toEqual([kind, rows, first]);
    // A misread thousands mark would show as an impossible day.
    if (kind === "prices")
      expect(values.every((price, t) => t === 0 || Math.abs(Math.log(price / values[t - 1])) < 0.2)).toBe(true);
  });

  test("the two-symbol file asks for --symbol", async () => {
    await expect(readSeries(join(SHARED, "samples/long_multi_ticker.csv"))).rejects.toThrow(/--symbol/);
  });
});
