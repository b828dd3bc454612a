import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One scratch folder for the whole run, which every test file sees. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "psf-test-"));
  process.env.PSF_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
