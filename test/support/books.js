// Series whose volatilities and correlations move, as simple returns.
import { createRandom } from "../../dist/index.js";
import { madeUpReturns } from "./quotes.js";

export function madeUpBook(count, days) {
  const market = madeUpReturns(days, "market");
  return Array.from({ length: count }, (_, i) => {
    const phase = 6 * createRandom(1, `phase ${i}`).uniform();
    const own = madeUpReturns(days, `stock ${i}`);
    return own.map((y, t) => (y + (1 + Math.sin(t / 40 + phase)) * 0.6 * market[t]) / 100);
  });
}

export function pricesOf(returns) {
  const prices = [100];
  for (const r of returns) prices.push(prices.at(-1) * (1 + r));
  return prices;
}
