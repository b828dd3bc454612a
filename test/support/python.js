import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { $ } from "zx";

/** The Python of a virtual environment of its own, made on first use, with these packages from PyPI. */
export async function pythonWith(name, packages) {
  const folder = fileURLToPath(new URL(`../../.venv-${name}`, import.meta.url));
  if (!existsSync(folder)) await $`python3 -m venv ${folder}`;
  await $`${folder}/bin/pip install --quiet --disable-pip-version-check ${packages}`;
  return `${folder}/bin/python`;
}
