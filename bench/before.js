// This checkout beside another one that is built, such as that of the commit before: PSF_BEFORE=DIR npm run bench -- before
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkoutBefore, firstMarket, inCheckout, panelFlags, scratch, timed } from "./measure.js";
import { printRounds, secondsOf } from "./rounds.js";

const roots = [inCheckout(""), checkoutBefore()];
const libraries = await Promise.all(roots.map((root) => import(pathToFileURL(join(root, "dist/index.js")).href)));
const returns = libraries[0].percentReturns((await libraries[0].readSeries(firstMarket())).values);
const training = returns.subarray(0, Math.floor(0.7 * returns.length));

const command = (...args) =>
  roots.map((root) => timed(process.execPath, [join(root, "dist/psf.js"), ...args], scratch()).seconds);
const call = (work) => libraries.map((library) => secondsOf(() => work(library)));

printRounds(3, () => ({
  "psf run fit": command("run", "fit", ...panelFlags()),
  "psf run": command("run", ...panelFlags()),
  "psf backtest": command("backtest", firstMarket()),
  "psf fit --horizon 10": command("fit", firstMarket(), "--horizon", "10"),
  "One `T-L+all` fit": call((psf) => psf.fitModel(training, "T-L+all")),
  "One `GJR-T+all` fit": call((psf) => psf.fitModel(training, "GJR-T+all")),
  "One `fitFilter`": call((psf) => psf.fitFilter(training, psf.makeCell("T-C"))),
  "One `fitGarch`": call((psf) => psf.fitGarch(training)),
}));
