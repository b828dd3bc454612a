import { test } from "vitest";
import { mergeMoments, momentsOf } from "../../../lib/numerics/moments.ts";
import { createRandom } from "../../../lib/numerics/random.ts";
import { range } from "../../../lib/numerics/range.ts";
import { mean, median } from "../../../lib/numerics/statistics.ts";
import { makeCell } from "../../../lib/scoring/cells.ts";
import { student } from "../../../lib/scoring/densities/student.ts";
import { LIMIT_CELLS, SIMULATED_CELLS } from "../../../lib/scoring/names.ts";
import { pairedPaths } from "../../../lib/theory/contamination.ts";
import { fastPairedPaths } from "../../../lib/theory/fast-contamination.ts";
import { normalisedDriver } from "../../../lib/theory/geometry.ts";
import { localPaths, localVariance } from "../../../lib/theory/local-ou.ts";
import { meanDriver, meanFlow, meshPaths } from "../../../lib/theory/mesh.ts";
import { breakPaths } from "../../../lib/theory/permanent-break.ts";
import { heavyTailedReturns, jumpReturns, latentPath } from "../../../lib/theory/stress-paths.ts";
import { solveLyapunov, vectorCovariance, vectorErrors } from "../../../lib/theory/vector-ou.ts";
import { expectMean, expectNear } from "../../support/numbers.ts";

const cellsOf = (names) => names.map((name) => makeCell(name, { bandwidth: 2 }));
const squares = (values) => values.map((value) => value * value);

test.each([6, 1e9])("the contamination kernel equals the plain loop, with outliers × %d", (multiplier) => {
  const design = { days: 253, persistence: 0.98, shockSd: 0.2, probability: 0.03, multiplier, phi: 0.98, gain: 0.1 };
  const flat = (paths) =>
    paths.flatMap(({ flaggedDays, filters }) => [
      flaggedDays,
      ...filters
        .flatMap(Object.values)
        .flatMap((arm) => [arm.error, arm.squaredError, arm.maxError, arm.flaggedUpdate]),
    ]);
  const cells = cellsOf(SIMULATED_CELLS);
  expectNear(
    flat(fastPairedPaths(cells, design)(() => createRandom(1))),
    flat(pairedPaths(cells, design, createRandom(1))),
    1e-9,
  );
});

test("the mesh kernel equals the plain recursion", () => {
  const [cells, residuals] = [cellsOf(LIMIT_CELLS), student(2.5)];
  const found = [];
  meshPaths(cells, { residuals, kappa: 0.5, horizon: 30, meshes: [{ stepsPerUnit: 4, gain: 0.3 }] })(
    createRandom(1),
    (time, read) => {
      if (time === 30) for (const c of cells.keys()) found.push(read(c, 0).states[5], read(c, 0).variation[5]);
    },
  );
  const draws = residuals.sample(createRandom(1), new Float64Array(30 * 4 * 8)).filter((_, i) => i % 8 === 5);
  const plain = cells.flatMap((cell) =>
    draws.reduce(
      ([lambda, variation], z) => {
        const step = -0.125 * lambda + 0.3 * cell.update(z, 0).driver;
        return [lambda + step, variation + step * step];
      },
      [0, 0],
    ),
  );
  expectNear(found, plain, 1e-10);
});

test("under t5 residuals the mean state follows the ODE", () => {
  const [cell, residuals, ends] = [makeCell("G-DP"), student(5), []];
  const simulate = meshPaths([cell], {
    residuals,
    kappa: 0.5,
    horizon: 3,
    meshes: [{ stepsPerUnit: 256, gain: 1 / 256 }],
  });
  for (const batch of range(100))
    simulate(createRandom(batch), (time, read) => time === 3 && ends.push(...read(0, 0).states));
  expectMean(ends, meanFlow(meanDriver(cell, residuals), 0.5, 3));
});

// With ρ = 400 an error overshoots beyond the kernel's table.
test.each([
  [0.8, 0.9],
  [400, 1e3],
])("the local kernel equals the plain recursion, with ρ = %d and the radius %d", (rho, radius) => {
  const design = { rho, gamma: 0.65, correlation: 0.3, horizon: 1, radius, h: 2 ** -6, randomStart: true };
  const cell = makeCell("G-C");
  const [driver, unit, decay] = [normalisedDriver(cell), 2 ** -1.5, Math.exp(-rho / 8)];
  const stepSd = Math.sqrt(localVariance(cell, design).invariant * (1 - decay * decay));
  const random = createRandom(1);
  const errors = range(21).map(() => 2 * random.uniform() - 1);
  const [limits, brownian] = [[...errors], errors.map(() => 0)];
  for (const step of range(9)) {
    const [z, own, w] = range(3).map(() => random.normals(new Float64Array(21)));
    for (const i of range(21)) {
      const eta = (0.3 * (z[i] ** 2 - 1)) / Math.SQRT2 + Math.sqrt(0.91) * own[i];
      brownian[i] += unit * w[i];
      if (step < 8 && Math.abs(errors[i]) < radius)
        errors[i] += unit * (rho * driver(z[i], unit * errors[i]) - 0.65 * eta);
      if (step < 8 && Math.abs(limits[i]) < radius) limits[i] = decay * limits[i] + stepSd * w[i];
    }
  }
  const found = localPaths([cell], design, 21, createRandom(1));
  expectNear(
    [...found.cells[0].array, ...found.cells[0].limit, ...found.brownian],
    [...errors, ...limits, ...brownian],
    1e-7,
  );
});

test.each([0, 0.6, -0.6])("the local error has the OU variance when shocks have correlation %d", (correlation) => {
  const design = { rho: 0.8, gamma: 0.65, correlation, horizon: 3, radius: 30, h: 2 ** -12, randomStart: false };
  const cell = makeCell("G-C");
  const { invariant, total } = localVariance(cell, design);
  const [{ array, limit, innovation }] = localPaths([cell], design, 8000, createRandom(1)).cells;
  const reached = invariant * (1 - Math.exp(-2 * 0.8 * 3));
  expectMean(squares(limit), reached);
  expectMean(innovation, total);
  // At this mesh the filter is still about 2% from its limit.
  expectMean(squares(array), reached, 0.02 * reached);
});

test("the Lyapunov solution solves its equation", () => {
  const [[a, b], [, c]] = solveLyapunov(
    [
      [1, 2],
      [0, 3],
    ],
    [
      [4, 1],
      [1, 6],
    ],
  );
  expectNear([2 * a + 4 * b, 4 * b + 2 * c, 6 * c], [4, 1, 6], 1e-13);
});

test("a location-and-scale filter's error has the Lyapunov covariance", () => {
  const design = {
    rho: 0.8,
    scaling: [
      [1, 0.3],
      [-0.2, 1],
    ],
    gamma: [
      [0.4, 0],
      [0.2, 0.35],
    ],
    leverage: -0.5,
    horizon: 5,
    h: 2 ** -12,
  };
  const [errors, theory] = [vectorErrors(design, 8000, createRandom(1)), vectorCovariance(design)];
  for (const [i, j] of [
    [0, 0],
    [0, 1],
    [1, 1],
  ]) {
    expectMean(
      errors[i].map((error, path) => error * errors[j][path]),
      theory[i][j],
      0.02 * theory[i][j],
    );
  }
});

test("the break's delay and loss equal a plain loop's, under both timings", () => {
  const design = { before: 20, after: 80, variance: 9, gain: 0.05, window: 10, share: 0.9 };
  const cells = cellsOf(["G-L", "G-DP"]);
  const found = breakPaths(cells, design, 1, createRandom(3));
  const draws = createRandom(3).normals(new Float64Array(100));
  cells.map(normalisedDriver).forEach((driver, c) => {
    const states = [0];
    for (const [t, z] of draws.entries()) states.push(states[t] + 0.05 * driver(t < 20 ? z : 3 * z, states[t]));
    for (const [timing, first] of [
      ["forecast", 20],
      ["updated", 21],
    ]) {
      const scored = states.slice(first, first + 80);
      const delay = range(81).find((day) => day >= 10 && mean(scored.slice(day - 10, day)) >= 0.9 * Math.log(9)) ?? 81;
      const loss = 80 * mean(scored.map((lambda) => 9 / Math.exp(lambda) + lambda - 1 - Math.log(9)));
      expectNear([found[c][timing].delay[0], found[c][timing].excessLoss[0]], [delay, loss], 1e-10);
    }
  });
});

test("the stress paths have the stated variance, median size and jump size", () => {
  const flat = new Float64Array(200_000);
  expectNear(mean(squares(latentPath({ days: 200_000, persistence: 0.8, shockSd: 0.6 }, createRandom(1)))), 1, 0.03);
  for (const nu of [1, 3, Infinity])
    expectNear(median(heavyTailedReturns(flat, nu, createRandom(1)).map(Math.abs)), 0.67449, 0.01);
  const { clean, jumped } = jumpReturns(flat, { probability: 0.02, scale: 5 }, createRandom(1));
  expectMean(
    jumped.map((y, t) => y - clean[t]),
    -0.02 * 5 * Math.sqrt(2 / Math.PI),
  );
});

test("chunks merge to the moments of the whole", () => {
  const values = createRandom(1).normals(new Float64Array(100));
  expectNear(
    Object.values(mergeMoments([values.slice(0, 7), values.slice(7)].map(momentsOf))),
    Object.values(momentsOf(values)),
    1e-14,
  );
});
