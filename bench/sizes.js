// How often does each test reject, at 5%, forecasts that are exactly right?
import * as psf from "../dist/index.js";
import { printTable } from "./measure.js";
import { LIKE_AN_INDEX } from "./truth.js";

const SAMPLES = 2000;
const LEVELS = [0.01, 0.025, 0.05];
const density = psf.skewedStudent(LIKE_AN_INDEX.estimates.nu, LIKE_AN_INDEX.estimates.skew);
const unit = psf.forecast(density, 0, { levels: LEVELS });

/** Which tests reject one sample at each level, and whether `psf backtest` would fail it. */
function rejections(days, seed) {
  const random = psf.createRandom(seed, "sizes");
  const { returns, logVariance } = psf.simulateModel(LIKE_AN_INDEX, days, random);
  const volatility = returns.map((_, t) => Math.exp(logVariance[t] / 2));
  const pit = returns.map((y, t) => density.cdf(y / volatility[t]));
  const byLevel = LEVELS.map((level) => {
    const [valueAtRisk, shortfall] = [unit.var, unit.es].map((risk) => volatility.map((sd) => sd * risk[level]));
    const hits = returns.map((y, t) => Number(y < valueAtRisk[t]));
    const { unconditional, conditional } = psf.duEscanciano(pit, level);
    const p = {
      Kupiec: psf.kupiec(hits, level).p,
      Christoffersen: psf.christoffersen(hits, level).conditional.p,
      "Dynamic quantile": psf.dynamicQuantile(returns, valueAtRisk, level).p,
      "Du–Escanciano mean": unconditional.p,
      "Du–Escanciano clustering": conditional.p,
      "McNeil–Frey": psf.mcNeilFrey(returns, valueAtRisk, shortfall, { volatility, random }).p,
    };
    return { p, isRed: psf.trafficLight(hits, level).zone === "red" };
  });
  const adjusted = psf.holm(byLevel.flatMap(({ p }) => Object.values(p)));
  return {
    ...Object.fromEntries(Object.keys(byLevel[0].p).map((name) => [name, byLevel.map(({ p }) => p[name] <= 0.05)])),
    "The verdict, over all three levels": [byLevel.some(({ isRed }) => isRed) || adjusted.some((p) => p <= 0.05)],
  };
}

const LENGTHS = [250, 1000, 2000];
const samples = LENGTHS.map((days) => Array.from({ length: SAMPLES }, (_, seed) => rejections(days, seed)));
const shares = (all, name) =>
  all[0][name].map((_, l) => ((100 * all.filter((each) => each[name][l]).length) / SAMPLES).toFixed(1)).join(", ");
printTable(
  ["Test", ...LENGTHS.map((days) => `${days.toLocaleString("en")} days`)],
  Object.keys(samples[0][0]).map((name) => [name, ...samples.map((all) => shares(all, name))]),
);
