// @module-tag slow
import { existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { $ } from "zx";
import { writing } from "../../pipeline/errors.ts";
import {
  fingerprint,
  finishedProject,
  lacks,
  PSF,
  project,
  psf,
  read,
  run,
  scratch,
  start,
  write,
} from "../support/psf.ts";

const RUN = ["run", "--data", "quotes", "--jobs", "1"];
const entriesIn = (folder) => {
  const cache = join(folder, ".psf/cache/v1");
  return existsSync(cache) ? readdirSync(cache, { recursive: true }).filter((name) => name.length > 60) : [];
};
const unitsRun = ({ ran }) => Object.values(ran).reduce((a, b) => a + b, 0);

/** What the folder holds is just what an undisturbed run makes. */
async function expectSound(folder) {
  const found = fingerprint(folder);
  expect(Object.keys(found).length).toBeGreaterThan(0);
  expect(fingerprint(await finishedProject())).toMatchObject(found);
}

test("after Ctrl-C or SIGKILL at any stage, finished units are kept and the next run ends with the same bytes", async () => {
  const folder = project();
  for (const [signal, entries] of [
    ["SIGKILL", 3],
    ["SIGINT", 15],
    ["SIGKILL", 30],
    ["SIGINT", 60],
    ["SIGKILL", 85],
  ]) {
    const { child, done } = start(folder, RUN);
    while (entriesIn(folder).length < entries && child.exitCode === null) await sleep(5);
    child.kill(signal);
    expect(await done).toMatchObject(
      signal === "SIGINT" ? { status: 130, stderr: expect.stringContaining("Interrupted") } : { signal },
    );
    await expectSound(folder);
  }
  const kept = entriesIn(folder).length;
  const last = await run(folder);
  expect([last.status, last.stderr.includes("Waiting"), unitsRun(last)]).toEqual([
    0,
    false,
    entriesIn(folder).length - kept,
  ]);
  expect(fingerprint(folder)).toEqual(fingerprint(await finishedProject()));
});

test("an emptied, truncated or altered file is noticed by its hash and made again", async () => {
  const folder = await finishedProject();
  const before = fingerprint(folder);
  const harms = [
    (path) => truncateSync(path, 0),
    (path) => truncateSync(path, readFileSync(path).length >> 1),
    (path) =>
      writeFileSync(
        path,
        readFileSync(path).map((byte, i, all) => (i === all.length - 9 ? byte ^ 1 : byte)),
      ),
  ];
  const entries = Object.values(JSON.parse(read(folder, "manifests/fit.json")).units).map(
    (key) => `.psf/cache/v1/${key.slice(0, 2)}/${key}`,
  );
  const victims = [
    entries.slice(0, 3),
    ["fit/markets/A/T-L.csv", "evaluate/markets/B/days.arrow", "preprocess/markets/A/returns.arrow"].map(
      (file) => `data/interim/${file}`,
    ),
    ["fit", "mcs", "render"].map((stage) => `manifests/${stage}.json`),
    ["results.csv", "figures/pit.png", "report.html"].map((file) => `outputs/${file}`),
  ];
  for (const paths of victims) for (const [i, path] of paths.entries()) harms[i](join(folder, path));
  expect((await run(folder)).ran).toEqual({ fit: 3 });
  expect(fingerprint(folder)).toEqual(before);
});

test("a crashed worker gives a clear message, and loses nothing", async () => {
  const folder = project();
  const crasher = write(
    folder,
    "crash.cjs",
    `const fs = require("node:fs");
     const rename = fs.renameSync;
     let stored = 0;
     fs.renameSync = (...paths) => (!require("node:worker_threads").isMainThread && ++stored === 20 ? process.exit(9) : rename(...paths));
     require("node:module").syncBuiltinESMExports();`,
  );
  const crashed = await run(folder, ["fit"], { command: [process.execPath, "--require", crasher, PSF] });
  expect([crashed.status, crashed.stderr]).toEqual([1, expect.stringMatching(/Error in fit, .*worker crashed/)]);
  expect((await run(folder, ["fit"])).ran).toEqual({ fit: 1 });
  await expectSound(folder);
});

test("a disk with no room gives a clear message, and leaves no half-written file", async () => {
  const folder = await finishedProject();
  rmSync(join(folder, "outputs/report.html"));
  const before = fingerprint(folder);
  const limited = await psf(folder, RUN, {
    command: ["sh", "-c", 'ulimit -f 64; exec "$@"', "sh", process.execPath, PSF],
  });
  expect([limited.status, limited.stderr]).toEqual([
    1,
    expect.stringMatching(/Cannot write .*report.html: .*larger than the system allows/),
  ]);
  expect(fingerprint(folder)).toEqual(before);
  expect((await run(folder)).ran).toEqual({});
});

test.skipIf(!existsSync("/dev/full"))("a full disk is called that", () => {
  expect(() => writing("results.csv", () => writeFileSync("/dev/full", "x"))).toThrow(
    "Cannot write results.csv: the disk is full",
  );
});

// Root may write anywhere, so its child gives up that power.
const isRoot = process.getuid?.() === 0;
test.skipIf(isRoot && lacks("setpriv"))("a read-only folder gives a clear message, and loses nothing", async () => {
  const folder = await finishedProject();
  const before = fingerprint(folder);
  const command = [
    ...(isRoot ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] : []),
    process.execPath,
    PSF,
  ];
  for (const locked of [".psf/cache", "."]) {
    await $`chmod -R a-w ${join(folder, locked)}`;
    const { status, stderr } = await psf(folder, [...RUN, "geometry", "--set", "geometry.tau=9"], { command });
    await $`chmod -R u+w ${folder}`;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot write .*read-only/)]);
  }
  expect((await run(folder)).ran).toEqual({});
  expect(fingerprint(folder)).toEqual(before);
});

test("runs at once, in one folder and on one shared cache, corrupt nothing", async () => {
  const [first, second, cache] = [project(), project(), scratch("cache")];
  const runs = await Promise.all([first, first, second].map((folder) => run(folder, ["bootstrap", "--cache", cache])));
  expect(runs.map(({ status }) => status)).toEqual([0, 0, 0]);
  for (const folder of [first, second]) await expectSound(folder);
  expect((await run(project(), ["bootstrap", "--cache", cache])).ran).toEqual({});
});

test("another time zone, locale and number of workers, in a path with spaces, give the same bytes", async () => {
  const folder = project(undefined, scratch("a path with spaces, é and #"));
  await run(folder, ["--jobs", "3"], { env: { TZ: "America/St_Johns", LC_ALL: "tr_TR.UTF-8", LANG: "tr_TR.UTF-8" } });
  expect(fingerprint(folder)).toEqual(fingerprint(await finishedProject()));
});

test.skipIf(lacks("parallel"))("shards under GNU parallel fill a cache, and the last run only collects", async () => {
  const [folder, cache] = [project(), scratch("cache")];
  const command = ["parallel", "--will-cite", "--quote", "--jobs", "3", process.execPath, PSF];
  const { status, stdout } = await psf(
    folder,
    [...RUN, "fit", "contamination", "--cache", cache, "--shard", "{}/3", "--json", ":::", "1", "2", "3"],
    { command, env: { HOME: folder } },
  );
  const shares = stdout
    .split(/(?<=^\})/m)
    .slice(0, 3)
    .map((text) => JSON.parse(text).stages.find(({ name }) => name === "fit").ran);
  expect([status, shares.sort(), fingerprint(folder)]).toEqual([0, [6, 7, 7], {}]);
  expect((await run(folder, ["fit", "contamination", "--cache", cache])).ran).toEqual({ contamination: 1 });
  await expectSound(folder);
});
