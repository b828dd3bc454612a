// Tests of expected shortfall.
import { demand, demandCount, demandObject, demandProbability, finite } from "../errors.ts";
import { createRandom, demandRandom, type Random } from "../numerics/random.ts";
import { range } from "../numerics/range.ts";
import { mean, type Numbers, square, standardDeviation, sum } from "../numerics/statistics.ts";
import { chiSquareTest, laggedProducts, normalTest, type Test } from "./residuals.ts";
import { demandAligned, demandShortfalls, hitsOf } from "./tail-losses.ts";

export const PIT_LAGS = 5;

/** It is standard normal in large samples. */
export const cumulativeHitsScore = (meanOfH: number, days: number, level: number): number =>
  (Math.sqrt(days) * (meanOfH - level / 2)) / Math.sqrt(level * (1 / 3 - level / 4));

export interface DuEscanciano {
  /** Of H = (p − PIT)⁺/p. It is p/2 if the forecasts are right. */
  mean: number;
  unconditional: Test;
  conditional: Test;
}

/**
 * Du and Escanciano's (2017) tests of the cumulative hits H: of their mean, and of their autocorrelations about p/2.
 * @example duEscanciano(returns.map(gaussian.cdf), 0.025).unconditional.p
 */
export function duEscanciano(pit: Numbers, level: number, lags = PIT_LAGS): DuEscanciano {
  demandCount(lags, "The number of lags");
  const n = demandAligned({ "PIT values": pit }, lags + 1);
  demandProbability(level, "The VaR level");
  demand(
    Array.from(pit).every((u) => u >= 0 && u <= 1),
    "A PIT value must lie between 0 and 1.",
  );
  const H = Float64Array.from(pit, (u) => Math.max(0, level - u) / level);
  const covariance = (lag: number): number => laggedProducts(H, level / 2, lag) / (n - lag);
  // With no hits H never moves. That is for the test of its mean to judge, and is no sign of dependence.
  const moves = H.some((each) => each !== H[0]);
  const portmanteau = moves ? n * sum(range(lags).map((lag) => square(covariance(lag + 1) / covariance(0)))) : 0;
  const unconditional = normalTest(cumulativeHitsScore(mean(H), n, level));
  return finite({ mean: mean(H), unconditional, conditional: chiSquareTest(portmanteau, lags) }, "The statistic");
}

export interface McNeilFreyOptions {
  /** Each day's forecast standard deviation. Without it the excesses are not standardised. */
  volatility?: Numbers;
  /** Default 1,999. */
  draws?: number;
  /** Default the stream of seed 1. */
  random?: Random;
}

function studentised(values: Float64Array): number {
  const error = standardDeviation(values) / Math.sqrt(values.length);
  return error > 1e-12 * Math.abs(mean(values)) ? mean(values) / error : 0;
}

/**
 * McNeil and Frey's (2000) test that (r − e)/σ has mean zero over the hits, against losses beyond the shortfall, by a
 * centred bootstrap of its t statistic. Fewer than three hits cannot speak against it, and give p = 1.
 * @example mcNeilFrey(returns, returns.map(() => -2), returns.map(() => -2.5)).p
 */
export function mcNeilFrey(
  returns: Numbers,
  valueAtRisk: Numbers,
  shortfall: Numbers,
  options: McNeilFreyOptions = {},
): Test & { hits: number; mean: number } {
  demandObject(options, "The options");
  const { volatility, draws = 1999, random = createRandom(1, "McNeil–Frey") } = options;
  const n = demandAligned({
    returns,
    "values at risk": valueAtRisk,
    shortfalls: shortfall,
    ...(volatility !== undefined && { volatilities: volatility }),
  });
  demand(
    Array.from(volatility ?? []).every((sd) => sd > 0),
    "A volatility must be positive.",
  );
  demandCount(draws, "The number of draws");
  demandRandom(random);
  const days = range(n).filter((t) => returns[t] < valueAtRisk[t]);
  const excesses = Float64Array.from(days, (t) => (returns[t] - shortfall[t]) / (volatility?.[t] ?? 1));
  const hits = days.length;
  const centre = finite(hits > 0 ? mean(excesses) : 0, "An excess");
  if (hits < 3) return { hits, mean: centre, statistic: 0, p: 1 };
  const statistic = studentised(excesses);
  const drawn = new Float64Array(hits);
  let extreme = 0;
  for (let draw = 0; draw < draws; draw++) {
    for (let i = 0; i < hits; i++) drawn[i] = excesses[Math.floor(random.uniform() * hits)] - centre;
    if (studentised(drawn) <= statistic) extreme++;
  }
  return { hits, mean: centre, statistic, p: (1 + extreme) / (draws + 1) };
}

/**
 * Acerbi and Székely's (2014) Z₂ = 1 − mean(I·r/(p·e)). It is 0 on average if the forecasts are right, and below if risk is understated.
 * @example acerbiSzekely(returns, returns.map(() => -2), returns.map(() => -2.5), 0.025)
 */
export function acerbiSzekely(returns: Numbers, valueAtRisk: Numbers, shortfall: Numbers, level: number): number {
  demandShortfalls(returns, valueAtRisk, shortfall, level);
  return finite(
    1 - mean(hitsOf(returns, valueAtRisk).map((hit, t) => (hit * returns[t]) / (level * shortfall[t]))),
    "The statistic",
  );
}
