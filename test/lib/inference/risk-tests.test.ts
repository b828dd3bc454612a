import { expect, test } from "vitest";
import {
  createRandom,
  dieboldMariano,
  duEscanciano,
  dynamicQuantile,
  gaussian,
  mcNeilFrey,
  trafficLight,
} from "../../../lib/index.ts";
import { law } from "../../support/by-hand.ts";
import { expectCount } from "../../support/numbers.ts";

test("at 5% over 1,500 days the tests hold their size", () => {
  const [q, e] = [gaussian.quantile(0.05), law(Infinity).shortfall(0.05)];
  const rejections = [0, 0, 0, 0, 0];
  for (let seed = 0; seed < 400; seed++) {
    const random = createRandom(seed, "size");
    const sd = random.normals(new Float64Array(1500)).map((x) => Math.exp(x / 4));
    const z = random.normals(new Float64Array(1500));
    const [r, valueAtRisk, shortfall] = [z.map((x, t) => x * sd[t]), sd.map((s) => q * s), sd.map((s) => e * s)];
    const { unconditional, conditional } = duEscanciano(z.map(gaussian.cdf), 0.05);
    const tests = [
      dynamicQuantile(r, valueAtRisk, 0.05),
      unconditional,
      conditional,
      mcNeilFrey(r, valueAtRisk, shortfall, { volatility: sd, draws: 99, random }),
      dieboldMariano(r, z),
    ];
    for (const [k, { p }] of tests.entries()) rejections[k] += Number(p <= 0.05);
  }
  for (const count of rejections) expectCount(count, 400, 0.05);
});

test.each([
  ["no hits", () => 0.5, "green"],
  ["only hits", () => -3, "red"],
  ["250 hits in 5,000 days", (t) => (t % 20 ? 0.5 : -3 - (t % 7)), "red"],
])("%s give defined results", (_, returnOn, zone) => {
  const r = new Float64Array(5000).map((_, t) => returnOn(t));
  const [q, e] = [-2, -2.5].map((value) => r.map(() => value));
  const { unconditional, conditional } = duEscanciano(r.map(gaussian.cdf), 0.01);
  for (const { statistic, p } of [
    dynamicQuantile(r, q, 0.01),
    unconditional,
    conditional,
    mcNeilFrey(r, q, e),
    dieboldMariano(r, r),
    dieboldMariano(q, e),
  ]) {
    expect([Number.isFinite(statistic), p >= 0 && p <= 1]).toEqual([true, true]);
  }
  expect([
    unconditional.p < 1e-6,
    trafficLight(
      r.map((y) => Number(y < -2)),
      0.01,
    ).zone,
  ]).toEqual([true, zone]);
});

test("Basel's zones at 1% change at 5 and at 10 hits", () => {
  const zoneOf = (count) => trafficLight(new Float64Array(300).fill(1, 0, 50 + count), 0.01).zone;
  expect([4, 5, 9, 10].map(zoneOf)).toEqual(["green", "yellow", "yellow", "red"]);
});
