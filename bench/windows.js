// On real markets, how often is a refit rejected, and does a warm refit end where a cold fit does?
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { backtest, fitModel, forecastModel, percentReturns, readSeries } from "../dist/index.js";
import { panelFlags, printTable } from "./measure.js";

const REFIT = 20;
/** One refit in this many is also made cold. */
const EVERY = 7;
const [, folder] = panelFlags();
const files = readdirSync(folder).filter((name) => !name.startsWith("DEX"));
const markets = await Promise.all(
  files.map(async (name) => percentReturns((await readSeries(join(folder, name))).values)),
);

function row(model, window) {
  const counts = { refits: 0, rejected: 0, compared: 0, same: 0 };
  for (const returns of markets) {
    const { train, test, models, daily } = backtest(returns, { models: [model], refit: REFIT, window });
    counts.refits += models[0].refits;
    counts.rejected += models[0].rejectedRefits;
    for (let t = REFIT * EVERY; t < test; t += REFIT * EVERY) {
      const cold = fitModel(returns.subarray(window ? train + t - window : 0, train + t), models[0].model);
      if (!cold.accepted) continue;
      counts.compared++;
      counts.same += Number(Math.abs(forecastModel(cold).variance / daily[0].variance[t] - 1) < 1e-3);
    }
  }
  return [
    `\`${model}\``,
    window ?? "Growing",
    `${counts.rejected} of ${counts.refits}`,
    `${counts.same} of ${counts.compared}`,
  ];
}

printTable(
  ["Model", "Window", "Rejected refits", "Warm as cold"],
  ["T-L", "T-L+all", "GJR-T+all"].flatMap((model) => [undefined, 1000, 500].map((window) => row(model, window))),
);
