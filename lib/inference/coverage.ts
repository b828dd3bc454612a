// Tests of value-at-risk hits: series of 0 and 1 that should be independent, with mean `level`.
import {
  demand,
  demandCount,
  demandFinite,
  demandNumber,
  demandObject,
  demandProbability,
  InputError,
} from "../errors.ts";
import { range } from "../numerics/range.ts";
import { betaQuantile, chiSquareTail, logBeta } from "../numerics/special.ts";
import { largestMagnitude, type Numbers, sum } from "../numerics/statistics.ts";
import { bootstrapMeans, centredPValue, percentileInterval, type Resampled, type Resamples } from "./bootstrap.ts";

export interface LikelihoodRatio {
  statistic: number;
  p: number;
}

export function countHits(hits: Numbers, level: number): number {
  demandProbability(level, "The VaR level");
  demandFinite(hits, "The hits");
  demand(hits.length > 0, "A coverage test needs at least one day.");
  for (let t = 0; t < hits.length; t++) {
    if (hits[t] !== 0 && hits[t] !== 1) throw new InputError(`A hit is 0 or 1, but day ${t + 1} has ${hits[t]}.`);
  }
  return sum(hits);
}

/** Summed in logs, with 0·log 0 = 0, so that neither a long series nor an empty count breaks it. */
function logLikelihood(ones: number, zeros: number, rate = ones / (ones + zeros)): number {
  return (ones ? ones * Math.log(rate) : 0) + (zeros ? zeros * Math.log1p(-rate) : 0);
}

function likelihoodRatio(gain: number, degrees: 1 | 2): LikelihoodRatio {
  const statistic = Math.max(0, 2 * gain);
  return { statistic, p: chiSquareTail(statistic, degrees) };
}

/** Twice this is Kupiec's statistic. */
export const rateGain = (hits: number, days: number, level: number): number =>
  logLikelihood(hits, days - hits) - logLikelihood(hits, days - hits, level);

/** Twice this is Christoffersen's. n01 counts a hit after a day without one. */
export const markovGain = ([n00, n01, n10, n11]: number[]): number =>
  logLikelihood(n01, n00) + logLikelihood(n11, n10) - logLikelihood(n01 + n11, n00 + n10);

/**
 * Kupiec's test of the hit rate.
 * @example kupiec(Array.from(returns, (y) => Number(y < -2)), 0.025).p
 */
export function kupiec(hits: Numbers, level: number): LikelihoodRatio {
  return likelihoodRatio(rateGain(countHits(hits, level), hits.length, level), 1);
}

/**
 * Christoffersen's tests against a Markov chain: of independence alone, and of independence and the rate together.
 * @example christoffersen(Array.from(returns, (y) => Number(y < -2)), 0.025).conditional.p
 */
export function christoffersen(
  hits: Numbers,
  level: number,
): { independence: LikelihoodRatio; conditional: LikelihoodRatio } {
  const rate = kupiec(hits, level);
  const transitions = [0, 0, 0, 0];
  for (let t = 1; t < hits.length; t++) transitions[2 * hits[t - 1] + hits[t]]++;
  const gain = markovGain(transitions);
  return { independence: likelihoodRatio(gain, 1), conditional: likelihoodRatio(gain + rate.statistic / 2, 2) };
}

/**
 * The exact binomial interval for a rate.
 * @example clopperPearson(4, 250)
 */
export function clopperPearson(hits: number, days: number, confidence = 0.95): [number, number] {
  demandNumber(hits, "The number of hits");
  demandCount(days, "The number of days", 1, 1e12);
  demand(days > 0 && hits >= 0 && hits <= days, `There cannot be ${hits} hits in ${days} days.`);
  demandProbability(confidence, "The confidence level");
  const tail = (1 - confidence) / 2;
  return [
    hits === 0 ? 0 : betaQuantile(tail, hits, days - hits + 1),
    hits === days ? 1 : betaQuantile(1 - tail, hits + 1, days - hits),
  ];
}

export interface CoverageTest {
  hits: number;
  rate: number;
  /** "low" with few hits or few misses. "insufficient" when every draw gives the same rate, and then there is no p. */
  support: "adequate" | "low" | "insufficient";
  p: number | null;
  interval: [number, number];
  clopperPearson: [number, number];
}

export interface CoverageOptions {
  /** Fewer hits or misses than this is low support. Default 5. */
  minEvents?: number;
  /** Of the intervals. Default 0.95. */
  confidence?: number;
}

/** `coverageTest`, for hits whose rate has been resampled already along with other series. */
export function coverageOfRate(hits: Numbers, rate: Resampled, level: number, options: CoverageOptions): CoverageTest {
  demandObject(options, "The options");
  const { minEvents = 5, confidence = 0.95 } = options;
  demandNumber(minEvents, "minEvents");
  demandProbability(confidence, "The confidence level");
  const count = countHits(hits, level);
  const varies = largestMagnitude(rate.deviations) > 1e-12;
  const adequate = Math.min(count, hits.length - count) >= minEvents;
  const [low, high] = percentileInterval(rate, confidence);
  return {
    hits: count,
    rate: count / hits.length,
    support: varies ? (adequate ? "adequate" : "low") : "insufficient",
    p: varies ? centredPValue(rate, level) : null,
    interval: [low < 1e-12 ? 0 : low, Math.min(1, high)],
    clopperPearson: clopperPearson(count, hits.length, confidence),
  };
}

/**
 * A bootstrap test of the hit rate, which allows for hits that cluster.
 * @example coverageTest(Array.from(returns, (y) => Number(y < -2)), 0.025, resamples).p
 */
export function coverageTest(
  hits: Numbers,
  level: number,
  resamples: Resamples,
  options: CoverageOptions = {},
): CoverageTest {
  return coverageOfRate(hits, bootstrapMeans([hits], resamples)[0], level, options);
}

/** For each count of hits, the binomial probability of a Kupiec statistic at least as large as its own. */
export function exactKupiec(days: number, level: number): Float64Array {
  const gains = range(days + 1).map((hits) => rateGain(hits, days, level));
  const order = range(days + 1).sort((a, b) => gains[b] - gains[a]);
  const p = new Float64Array(days + 1);
  let [mass, counted] = [0, 0];
  for (const hits of order) {
    for (; counted <= days && gains[order[counted]] >= gains[hits] - 1e-10; counted++) {
      const k = order[counted];
      mass += Math.exp(logLikelihood(k, days - k, level) - logBeta(k + 1, days - k + 1)) / (days + 1);
    }
    p[hits] = Math.min(1, mass);
  }
  return p;
}
