import { expect, test, vi } from "vitest";
import { downloadArchive } from "../../../../lib/quotes/download/archive.ts";
import { downloadFred } from "../../../../lib/quotes/download/fred.ts";
import { downloadYahoo } from "../../../../lib/quotes/download/yahoo.ts";
import { chartJson, serve, UNKNOWN } from "../../../support/server.ts";

const policy = { timeoutSeconds: 5, retries: 2, backOffSeconds: 0.005 };
const request = ({ origin }, more) => ({
  symbol: "^X",
  start: "2021-04-01",
  end: "2021-10-04",
  policy,
  origin,
  ...more,
});
const GOOD = [200, chartJson("UTC", [["2021-04-01T09:00Z", 10]])];

async function closes(zone, bars) {
  const server = await serve(() => [200, chartJson(zone, bars)]);
  const rows = (await downloadYahoo(request(server))).trim().split("\n").slice(1);
  expect(server.asked.map(({ symbol }) => symbol)).toEqual(["^X"]);
  return rows.map((row) => `${row.split(",")[0]} ${row.split(",")[4]}`);
}

test("Sydney's bars keep their own dates across daylight saving, at both ends of the period", async () => {
  const instants = [
    "2021-03-30T23:00Z",
    "2021-03-31T23:00Z",
    "2021-04-06T00:00Z",
    "2021-10-01T00:00Z",
    "2021-10-03T23:00Z",
    "2021-10-04T23:00Z",
  ];
  const found = await closes(
    "Australia/Sydney",
    instants.map((instant, i) => [instant, i + 1]),
  );
  expect(found).toEqual(["2021-04-01 2", "2021-04-06 3", "2021-10-01 4", "2021-10-04 5"]);
});

test("Tokyo's bars keep their dates, whether stamped at midnight or at the open", async () => {
  expect(
    await closes("Asia/Tokyo", [
      ["2021-03-31T15:00Z", 1],
      ["2021-04-05T00:00Z", 2],
    ]),
  ).toEqual(["2021-04-01 1", "2021-04-05 2"]);
});

test("a null bar stays empty, and a repeated last bar counts once", async () => {
  const bars = [
    ["2021-04-01T13:30Z", 1],
    ["2021-04-05T13:30Z", null],
    ["2021-04-06T13:30Z", 3],
    ["2021-04-06T20:00Z", 4],
  ];
  expect(await closes("America/New_York", bars)).toEqual(["2021-04-01 1", "2021-04-05 ", "2021-04-06 4"]);
});

test("a 429 and a 503 are tried again", async () => {
  const server = await serve((_, tries) => [[429, "Too Many Requests"], [503, "Down"], GOOD][tries - 1]);
  expect(await downloadYahoo(request(server))).toContain("2021-04-01,10,20,5,10");
  expect(server.asked).toHaveLength(3);
});

test.each([
  ["a plain-text 429", [429, "Too Many Requests"], /HTTP 429, too many requests.*3 tries/, 3],
  ["HTML with status 200", [200, "<!doctype html><title>Consent</title>"], /HTML page/, 1],
  ["an unknown symbol", UNKNOWN, /does not know this/, 1],
  ["a stalled reply", "stall", /timed out/, 3],
  ["a cut connection", "cut", /connection was reset/, 3],
  ["other text", [200, "hello"], /reply is not a/, 1],
])("%s names its cause, from either service", async (_, answer, message, tries) => {
  for (const download of [downloadYahoo, downloadFred]) {
    const server = await serve(() => answer);
    const patience = answer === "stall" ? { policy: { ...policy, timeoutSeconds: 0.3 } } : {};
    await expect(download(request(server, patience))).rejects.toThrow(message);
    expect(server.asked).toHaveLength(tries);
  }
});

test("FRED is asked for the series and the period", async () => {
  const server = await serve(() => [200, "observation_date,X\n2021-04-01,31.2\n"]);
  expect(await downloadFred(request(server, { symbol: "X&Y" }))).toContain("31.2");
  expect(Object.fromEntries(server.asked[0].query)).toEqual({ id: "X&Y", cosd: "2021-04-01", coed: "2021-10-04" });
});

test("a Retry-After that is a date is honoured", async () => {
  const until = new Date(Date.now() + 20_000).toUTCString();
  const server = await serve(() => [429, "Later", { "retry-after": until }]);
  const onRetry = (_, wait) => {
    throw new Error(`It waits ${wait} s.`);
  };
  await expect(downloadFred(request(server, { policy: { ...policy, onRetry } }))).rejects.toThrow(
    /waits (1[5-9]|20) s/,
  );
});

test.each([
  ["http://me:100%sure@127.0.0.1:1", /has a % in it, which must be written as %25/],
  ["socks5://127.0.0.1:1", /SOCKS/],
])("the proxy %s is named as the cause", async (proxy, message) => {
  vi.stubEnv("HTTP_PROXY", proxy);
  await expect(downloadFred(request(await serve(() => GOOD)))).rejects.toThrow(message);
});

test("the archive's 404 blames the file, and not the symbol", async () => {
  const pin = { repository: "some/where", commit: "1", path: "x.csv" };
  await expect(downloadArchive(request(await serve(() => [404, ""])), [pin])).rejects.toThrow(
    /x.csv is no longer in some\/where/,
  );
});
