import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { filesIn, hashFiles, ROOT, stampHolds } from "./freshness.js";

export const KERNEL = join(ROOT, "dist/kernel.js");
const STAMP = join(ROOT, "dist/kernel.sha256");

/** Compiles lib/kernel, which is AssemblyScript, to WebAssembly with SIMD. */
export async function buildKernel() {
  const stamp = hashFiles([...filesIn(["lib/kernel"]), "scripts/kernel.js", "package.json"]);
  if (existsSync(KERNEL) && stampHolds(STAMP, stamp)) return;
  const asc = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const entry = relative(".", join(ROOT, "lib/kernel/index.ts"));
  const flags =
    "-O3 --noAssert --runtime stub --enable simd --use abort= --disableWarning 112 --outFile kernel.wasm".split(" ");
  /** @type {Uint8Array} */
  let compiled = new Uint8Array();
  const { error, stderr } = await asc.main([entry, ...flags], {
    writeFile: (_name, contents) => {
      if (typeof contents !== "string") compiled = contents;
    },
  });
  if (error) throw new Error(`The kernel did not compile:\n${stderr}`);

  // Node 20 does not inline WebAssembly calls, and the linter cannot parse AssemblyScript's @inline.
  const module = binaryen.readBinary(compiled);
  const { SIMD128, NontrappingFPToInt, BulkMemory, BulkMemoryOpt, SignExt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | NontrappingFPToInt | BulkMemory | BulkMemoryOpt | SignExt | MutableGlobals);
  binaryen.setAlwaysInlineMaxSize(900);
  module.optimize();
  mkdirSync(join(ROOT, "dist"), { recursive: true });
  writeFileSync(KERNEL, `export default "${Buffer.from(module.emitBinary()).toString("base64")}";\n`);
  writeFileSync(STAMP, stamp);
}
