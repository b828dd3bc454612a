import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One scratch folder for the whole run, which every test file sees. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "psf-test-"));
  // Every request of a test is to loopback, and must not go through the machine's proxy.
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
  // Nor are its extra certificates needed, and reading them adds 100 ms to every start of Node.
  delete process.env.NODE_EXTRA_CA_CERTS;
  process.env.PSF_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
