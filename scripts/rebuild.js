import { STAMP, sourceHash, stampHolds } from "./freshness.js";

if (!stampHolds(STAMP, sourceHash())) {
  console.error("Building psf from the source.");
  await (await import("./bundle.js")).bundle();
}
