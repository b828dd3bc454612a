import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { writeAtomically } from "../../pipeline/files.ts";
import { installedVersions } from "../../pipeline/packages.ts";
import { read, scratch, write } from "../support/psf.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

function refuseRenames(times) {
  for (let i = 0; i < times; i++) {
    renameSync.mockImplementationOnce(() => {
      throw Object.assign(new Error("held"), { code: "EPERM" });
    });
  }
}

test("a rename that is refused for a moment is tried again, and one refused for good leaves the old file", () => {
  const folder = scratch();
  refuseRenames(3);
  writeAtomically(join(folder, "a"), "first", folder);
  refuseRenames(9);
  expect(() => writeAtomically(join(folder, "a"), "second", folder)).toThrow(/not permitted/);
  expect(read(folder, "a")).toBe("first");
});

test("a package's versions reach its indirect dependencies, nested copies first, and no platform's binary", () => {
  const folder = scratch();
  const install = (path, manifest) => write(folder, `node_modules/${path}/package.json`, JSON.stringify(manifest));
  install("a", { name: "a", version: "1", dependencies: { b: "*" }, optionalDependencies: { native: "*" } });
  install("b", { name: "b", version: "2", dependencies: { c: "*", a: "*" } });
  install("b/node_modules/c", { name: "c", version: "3" });
  install("c", { name: "c", version: "9" });
  install("native", { name: "native", version: "1" });
  expect(installedVersions((name) => join(folder, "node_modules", name))("a").join(" ")).toBe("a,1 b,2 c,3");
});
