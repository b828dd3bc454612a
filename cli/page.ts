import { readFileSync } from "node:fs";
import { packaged } from "../stages/packaged.ts";
import { dropPage } from "../web/page.ts";
import { claimTarget, type FileKind } from "./targets.ts";
import { print } from "./terminal.ts";

const PAGE: FileKind = { name: "a page of psf page", opening: /<title>Tomorrow&#39;s risk, from a file of prices</ };

export default function page({ out }: { out: string }): number {
  const target = claimTarget("--out", out, PAGE, []);
  const [controls, worker, notices] = ["page-controls.js", "page-worker.js", "NOTICES.txt"].map((file) =>
    readFileSync(packaged(`dist/${file}`), "utf8"),
  );
  print(
    `Wrote ${target.write(dropPage({ controls, worker, notices }))}. Open it in a browser, and drop a file of prices on it.`,
  );
  return 0;
}
