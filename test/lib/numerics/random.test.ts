import { expect, test } from "vitest";
import { stationaryBootstrap } from "../../../lib/inference/bootstrap.ts";
import { createRandom } from "../../../lib/numerics/random.ts";
import { normalCdf, studentCdf, studentQuantile } from "../../../lib/numerics/special.ts";
import { correlation } from "../../../lib/numerics/statistics.ts";
import { expectCount, expectMean } from "../../support/numbers.ts";

/** √n times the Kolmogorov–Smirnov distance. It passes 1.95 once in a thousand samples. */
function kolmogorov(sample, cdf) {
  const n = sample.length;
  return Math.sqrt(n) * sample.toSorted().reduce((most, x, i) => Math.max(most, Math.abs(cdf(x) - (i + 0.5) / n)), 0);
}

test("normals pass Kolmogorov's test, and have the right tails out past the ziggurat's base", () => {
  const draws = createRandom(1).normals(new Float64Array(8_000_000));
  expect(kolmogorov(draws.subarray(0, 200_000), normalCdf)).toBeLessThan(1.95);
  const far = draws.filter((z) => Math.abs(z) > 3);
  for (const edge of [3, 3.7, 4.1, 4.4]) {
    for (const sign of [1, -1]) expectCount(far.filter((z) => sign * z > edge).length, draws.length, normalCdf(-edge));
  }
});

// One draw that is wrongly kept or rejected shifts all those after it.
test.each([
  [1.5, -0.06705111962155216],
  [2.05, 0.40022715150671967],
  [6, -1.281108653636098],
  [200, 0.16844966830419883],
])("the 100,000th Student draw at ν = %d is that of release abab944", (nu, released) => {
  expect(createRandom(1).students(new Float64Array(100_000), nu).at(-1)).toBe(released);
});

test.each([1, 1.5, 2, 3, 5, 30])("Student draws at ν = %d pass Kolmogorov's test, and have the right tails", (nu) => {
  const [draws, cdf] = [createRandom(1, `t${nu}`).students(new Float64Array(500_000), nu), studentCdf(nu)];
  expect(kolmogorov(draws.subarray(0, 50_000), cdf)).toBeLessThan(1.95);
  for (const edge of [4, 10, 100, 2000].filter((edge) => cdf(-edge) > 4e-5)) {
    expectCount(draws.filter((t) => Math.abs(t) > edge).length, draws.length, 2 * cdf(-edge));
  }
});

test("uniforms pass Kolmogorov's test", () => {
  expect(kolmogorov(new Float64Array(100_000).map(createRandom(1).uniform), (u) => u)).toBeLessThan(1.95);
});

test("a stream repeats itself, however it is asked for, and neighbouring seeds and names are unrelated", () => {
  const draw = (seed, name) => createRandom(seed, name).normals(new Float64Array(40_000));
  expect(new Float64Array(5000).map(createRandom(7, "a").normal)).toEqual(draw(7, "a").slice(0, 5000));
  for (const other of [draw(8, "a"), draw(7, "b")])
    expect(Math.abs(correlation(draw(7, "a"), other))).toBeLessThan(0.02);
});

test("bootstrap blocks are geometric, tail included, start anywhere, wrap around, and fill each draw", () => {
  const [length, draws] = [2000, 400];
  const [sizes, starts, visits] = [[], [], new Float64Array(length)];
  stationaryBootstrap(length, { draws, meanBlock: 10, seed: 1 }).forEachDraw((bounds) => {
    let total = 0;
    for (let i = 0; i < bounds.length; i += 2) {
      total += bounds[i + 1] - bounds[i];
      for (let day = bounds[i]; day < bounds[i + 1]; day++) visits[day]++;
      if (i < 200 && bounds[i] > 0 && bounds[i] < length - 300) sizes.push(bounds[i + 1] - bounds[i]);
      if (bounds[i] > 0) starts.push(bounds[i]);
    }
    expect(total).toBe(length);
  });
  expectMean(sizes, 10);
  for (const size of [1, 10, 40, 65])
    expectCount(sizes.filter((found) => found > size).length, sizes.length, 0.9 ** size);
  expectCount(starts.filter((start) => start <= 500).length, starts.length, 500 / 1999);
  // Without the wrap, the first day would be drawn a tenth as often as the rest.
  expect(visits[0]).toBeGreaterThan(0.8 * draws);
});

test("the second generator's draws have the right laws, and neighbouring seeds are unrelated", () => {
  const draws = (seed, nu) => createRandom(seed, "", "xor4096").students(new Float64Array(20_000), nu);
  for (const nu of [1, 5, Infinity]) {
    for (const p of [0.01, 0.3]) expectCount(draws(1, nu).filter((x) => x < studentQuantile(p, nu)).length, 20_000, p);
  }
  const other = draws(2, Infinity);
  expectMean(
    draws(1, Infinity).map((z, i) => z * other[i]),
    0,
  );
});
