// @module-tag slow
// Every way in which a download can fail, on loopback.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { $ } from "zx";
import { Downloader } from "../../stages/download/obtain.ts";
import { csvRows } from "../../stages/findings.ts";
import {
  fingerprint,
  finishedProject,
  lacks,
  project,
  psf,
  psfJson,
  ROOT,
  read,
  SHARED,
  scratch,
  write,
} from "../support/psf.ts";
import { quotesCsv } from "../support/quotes.js";
import { chartJson, serve } from "../support/server.ts";
import { servicesDown } from "../support/services-down.js";

const barsOf = (name) => csvRows(quotesCsv(name)).map((row) => [`${row[0]}T10:00Z`, Number(row[4])]);
const chartOf = (name) => [200, chartJson("UTC", barsOf(name))];
const BAHT = [200, "observation_date,DEXTHUS\n1995-01-03,25.1\n1995-01-05,25.2\n"];
const healthy = (symbol) => (symbol === "DEXTHUS" ? BAHT : chartOf(symbol));
const QUICK = ["--jobs", "1", "--set", "network.backOffSeconds=0.01"];
const download = (folder, env, ...flags) => psf(folder, ["run", "download", ...QUICK, ...flags], { env });

async function listening(server) {
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

test.each([
  ["a stall", "stall", /timed out/, 1],
  ["a 403", [403, "Forbidden"], /HTTP 403/, 1],
  ["a 504", [504, "Gateway Timeout"], /HTTP 504/, 5],
])("after %s from FRED the run goes on without the baht, and says why", async (_, answer, cause, tries) => {
  const server = await serve((symbol) => (symbol === "DEXTHUS" ? answer : chartOf(symbol)));
  const folder = project({ A: "AAA" });
  const { status, stderr } = await download(
    folder,
    server.env,
    "--set",
    `network.timeoutSeconds=${answer === "stall" ? 2 : 15}`,
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(cause)]);
  expect(stderr).toMatch(/Downloading DEXTHUS from FRED[\s\S]*Going on without the baht/);
  expect(server.asked.filter(({ symbol }) => symbol === "DEXTHUS")).toHaveLength(tries);
});

test("a run that lacks the baht leaves the complete results alone, and verify says which it read", async () => {
  const folder = await finishedProject();
  const before = fingerprint(folder, ["outputs"]);
  const { env } = await serve((symbol) => (symbol === "DEXTHUS" ? [403, "no"] : chartOf(symbol)));
  expect((await psfJson(folder, ["run", "verify", ...QUICK], { env })).json.outputs).toBe("outputs/partial");
  expect(fingerprint(folder, ["outputs"])).toMatchObject(before);
  expect((await psf(folder, ["verify"])).stdout).toMatch(/download came up short[\s\S]*outputs\/partial/);
  expect(read(folder, "outputs/partial/notes.csv")).toContain("data/A/source,Yahoo");
});

test("a service that refuses is not waited on for every ticker, and verify then vouches for nothing", async () => {
  const folder = project({ A: "AAA", B: "BBB", C: "CCC", D: "DDD" });
  for (const file of ["results", "notes"]) write(folder, `outputs/${file}.csv`, read(ROOT, `outputs/${file}.csv`));
  expect((await psf(folder, ["verify"])).status).toBe(0);
  const server = await serve(() => [429, "Too Many Requests"]);
  expect(await download(folder, server.env)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/HTTP 429.*--data DIR/),
  });
  expect(server.asked.map(({ symbol }) => symbol).join()).toBe("AAA,AAA,AAA,AAA,AAA,BBB");
  expect(await psf(folder, ["verify"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Not verified: the last run failed/),
  });
  expect((await psfJson(folder, ["verify"])).json.lastRunFailed).toBe(true);
});

test("results deleted from a complete run fail verify, with the notes or without", async () => {
  const folder = scratch();
  write(folder, "outputs/results.csv", read(ROOT, "outputs/results.csv").replace(/^(fit|var)\/.*\n/gm, ""));
  const deleted = csvRows(read(ROOT, "data/paper-values.csv")).filter(([, key]) => /^(fit|var)\//.test(key)).length;
  for (const notes of [read(ROOT, "outputs/notes.csv"), "key,text\n"]) {
    write(folder, "outputs/notes.csv", notes);
    expect(await psfJson(folder, ["verify"])).toMatchObject({ status: 1, json: { missing: deleted, notRun: 0 } });
  }
  expect((await psf(folder, ["verify"])).stdout).toMatch(/^Not verified: [\d,]+ of the numbers .* are missing/);
});

test("another vintage points to the archive", async () => {
  const folder = scratch();
  write(folder, "outputs/results.csv", read(ROOT, "outputs/results.csv"));
  write(
    folder,
    "outputs/notes.csv",
    read(ROOT, "outputs/notes.csv").replace("DAX/standing,reference", "DAX/standing,other vintage"),
  );
  expect((await psf(folder, ["verify"])).stdout).toMatch(/another vintage.*DAX.*--source archive/);
});

test("two resets on one ticker are tried again, and a null currency is no fault", async () => {
  const server = await serve((symbol, tries) => {
    const [status, body] = healthy(symbol);
    return symbol === "AAA" && tries <= 2 ? "cut" : [status, body.replace('"USD"', "null")];
  });
  const folder = project();
  expect(await download(folder, server.env)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/AAA: the connection was reset/),
  });
  expect(readdirSync(join(folder, "data/raw"))).toHaveLength(6);
});

test("HTTP_PROXY is used, NO_PROXY goes round it, and a dead proxy is named without its password", async () => {
  const direct = await serve(healthy);
  const proxy = await serve(healthy);
  expect((await download(project({ A: "AAA" }), { ...direct.env, HTTP_PROXY: proxy.origin })).status).toBe(0);
  expect([direct.asked.length, proxy.asked.length]).toEqual([0, 2]);
  await download(project({ A: "AAA" }), { ...direct.env, HTTP_PROXY: proxy.origin, NO_PROXY: "127.0.0.1" });
  expect([direct.asked.length, proxy.asked.length]).toEqual([2, 2]);
  const { stderr } = await download(
    project(),
    { ...direct.env, HTTP_PROXY: "http://me:secret@127.0.0.1:1" },
    "--strict",
  );
  expect(stderr).toMatch(/the proxy 127.0.0.1:1 does not answer.*Check HTTPS_PROXY/);
  expect(stderr).not.toContain("secret");
});

test.skipIf(lacks("openssl"))("a bad certificate is named, and once trusted it works through HTTPS_PROXY", async () => {
  const folder = project({ A: "AAA" });
  await $({
    cwd: folder,
    quiet: true,
  })`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1`;
  const pair = { key: read(folder, "key.pem"), cert: read(folder, "cert.pem") };
  const host = await listening(
    createTlsServer(pair, ({ url }, response) => response.end(healthy(/DEXTHUS|AAA/.exec(url)[0])[1])),
  );
  const env = { PSF_YAHOO_URL: `https://${host}`, PSF_FRED_URL: `https://${host}` };
  expect((await download(folder, env, "--strict")).stderr).toMatch(/certificate is not trusted.*NODE_EXTRA_CA_CERTS/);

  const tunnels = [];
  const proxy = createServer().on("connect", ({ url }, client) => {
    tunnels.push(url);
    const server = connect(Number(host.split(":")[1]), "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    for (const [from, to] of [
      [client, server],
      [server, client],
    ])
      from.on("error", () => to.destroy()).pipe(to);
  });
  const trusting = { ...env, HTTPS_PROXY: await listening(proxy), NODE_EXTRA_CA_CERTS: join(folder, "cert.pem") };
  expect([(await download(folder, trusting, "--strict")).status, tunnels]).toEqual([0, [host, host]]);
});

test("the archive joins its pinned files by date, and is asked only for what the vendor fails to give", async () => {
  const files = {
    "early.csv": "Date,Close\n2020-01-02,1\n2020-01-03,9\n",
    "late.csv": "Date,Close\n2020-01-03,2\n2020-01-07,3\n",
  };
  const pin = (path, from, to) => {
    const sha256 = createHash("sha256").update(files[path]).digest("hex");
    return { ticker: "X", repository: "a/b", commit: "c", path, from, to, sha256 };
  };
  const server = await serve((name) => (name === "X" ? [403, "no"] : name === "Y" ? chartOf("Y") : [200, files[name]]));
  for (const name of ["PSF_YAHOO_URL", "PSF_ARCHIVE_URL"]) vi.stubEnv(name, server.origin);
  onTestFinished(() => void vi.unstubAllEnvs());
  const pins = [
    pin("early.csv", "", "2020-01-02"),
    pin("late.csv", "2020-01-03", ""),
    { ...pin("late.csv"), ticker: "Y" },
  ];
  const policy = { timeoutSeconds: 9, retries: 0, backOffSeconds: 0 };
  const downloader = new Downloader(scratch(), policy, { mayDownload: true, tell() {} }, pins);
  const obtain = (symbol, start) => downloader.obtain({ service: "Yahoo", symbol, start, end: "2020-01-07" });
  const { origin, path } = await obtain("X", "2020-01-02");
  expect([origin, readFileSync(path, "utf8")]).toEqual([
    "archive",
    "Date,Close\n2020-01-02,1\n2020-01-03,2\n2020-01-06,\n2020-01-07,3\n",
  ]);
  expect((await obtain("Y", "2012-01-01")).origin).toBe("Yahoo");
  await obtain("X", "2020-01-02");
  expect(server.asked.map(({ symbol }) => symbol)).toEqual(["X", "early.csv", "late.csv", "Y"]);
});

test("a file whose hash is wrong is refused and not kept", async () => {
  const server = await serve(() => [200, quotesCsv("forged")]);
  const folder = project({ SPX: "^GSPC" });
  const ended = await download(folder, { PSF_ARCHIVE_URL: server.origin }, "--source", "archive");
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/is not the pinned file: its SHA-256/) });
  expect(existsSync(join(folder, "data/raw"))).toBe(false);
});

test("the archive is off when only a vendor's host is replaced, and --source yahoo never asks it", async () => {
  const server = await serve(() => [403, "no"]);
  const folder = project({ SPX: "^GSPC" });
  expect((await download(folder, server.env)).stderr).not.toContain("from the archive");
  expect(await download(folder, server.env, "--source", "archive")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("PSF_ARCHIVE_URL"),
  });
  await download(folder, { ...server.env, PSF_ARCHIVE_URL: server.origin }, "--source", "yahoo");
  expect(server.asked.map(({ symbol }) => symbol)).toEqual(["^GSPC", "^GSPC"]);
});

test.skipIf(!existsSync(SHARED))("with both vendors down, the archive gives the reference vintage", async () => {
  const folder = scratch();
  const markets = ["--set", "panel.markets={BVSP: ^BVSP}"];
  const ended = await download(folder, await servicesDown(join(SHARED, "archive")), ...markets);
  expect([ended.status, ended.stderr]).toEqual([0, expect.stringContaining("in place of the vendors: ^BVSP, DEXTHUS")]);
  const hashOf = (name) => csvRows(read(ROOT, "data/fingerprints.csv")).find((row) => row[0] === name)[6];
  expect(read(folder, "data/interim/download/markets/BVSP/results.csv")).toContain(hashOf("BVSP"));
  expect(read(folder, "data/interim/download/baht.results.csv")).toContain(hashOf("THB"));
});
