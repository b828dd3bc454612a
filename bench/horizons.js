// A book's risk over several days, on real prices: against the same series, over seeds, and where markets close at different hours.
import { existsSync } from "node:fs";
import { backtestRisk, forecastRisk, readData } from "../dist/index.js";
import { inCheckout, printTable } from "./measure.js";

const fileOf = (name) => inCheckout(`../shared/data/${name}.csv`);
if (!existsSync(fileOf("panel/GSPC"))) throw new Error("This benchmark needs the quotes in ../shared/data.");

function bookOf(values) {
  const lines = Object.entries(values).map(([name, value]) => `${name.split("/")[1]},${value}`);
  const positions = { name: "book.csv", bytes: Buffer.from(["name,value", ...lines].join("\n")) };
  return readData(Object.keys(values).map(fileOf), { positions });
}

const ratios = [];
for (const name of ["stocks/BA", "assets/bitcoin", "panel/GSPC"]) {
  for (const horizon of [10, 60]) {
    const { book } = await forecastRisk(await bookOf({ [name]: 100 }), { horizon });
    const [{ simple }] = (await forecastRisk(await readData(fileOf(name)), { horizon })).series;
    ratios.push([
      name,
      horizon,
      ...["var", "es"].map((measure) => (book[measure][0.01] / simple[measure][0.01]).toFixed(3)),
    ]);
  }
}
printTable(["One position", "Days", "Value at risk at 1%, book over series", "Shortfall"], ratios);

const SEEDS = 20;
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const withDisney = (value) => bookOf({ "stocks/BA": 1e6, "stocks/DIS": value, "stocks/SO": 1e6 });
const books = { hedged: await withDisney(-5e5), long: await withDisney(5e5) };
const spreads = [];
for (const [kind, model] of [
  ["long", "T-L+all"],
  ["hedged", "T-L+all"],
  ["hedged", "DCC-T:GARCH-N"],
]) {
  for (const horizon of [10, 60]) {
    const found = [];
    for (let seed = 1; seed <= SEEDS; seed++)
      found.push((await forecastRisk(books[kind], { model, horizon, seed })).book);
    const ratioOf = (measure) => {
      const values = found.map((each) => each[measure][0.01]);
      const spread = Math.sqrt((mean(values.map((value) => (value - mean(values)) ** 2)) * SEEDS) / (SEEDS - 1));
      return (spread / mean(found.map(({ mcse }) => mcse[measure][0.01]))).toFixed(2);
    };
    spreads.push([kind, model, horizon, ratioOf("var"), ratioOf("es")]);
  }
}
printTable(["Book", "Model", "Days", "Value at risk at 1%, spread over stated error", "Shortfall"], spreads);

const misses = [];
for (const [label, values] of Object.entries({
  "FTSE less GSPC": { "panel/FTSE": 1e6, "panel/GSPC": -1e6 },
  "N225 with GSPC": { "panel/N225": 1e6, "panel/GSPC": 1e6 },
})) {
  const { models, test, warnings } = await backtestRisk(await bookOf(values), {
    model: "T-L+all",
    horizon: 10,
    train: 0.3,
  });
  const levels = Object.entries(models[0].levels);
  const [, rho] = /correlation of (\S+)/.exec(warnings.find(({ kind }) => kind === "async").message);
  misses.push([
    label,
    rho,
    levels.map(([, { hits }]) => hits).join(", "),
    levels.map(([level]) => Math.round(level * test)).join(", "),
  ]);
}
printTable(["Book", "ρ", "Ten-day misses at 1%, 2.5% and 5%", "Expected"], misses);
