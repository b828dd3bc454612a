// Smooth functions of means, resampled through the means that they are made of.
import type { Numbers } from "../numerics/statistics.ts";
import { bootstrapMeans, type Resampled, type Resamples } from "./bootstrap.ts";

function functionOfMeans(columns: Numbers[], resamples: Resamples, f: (...means: number[]) => number): Resampled {
  const means = bootstrapMeans(columns, resamples);
  const estimate = f(...means.map((m) => m.estimate));
  const deviations = new Float64Array(resamples.draws).map(
    (_, draw) => f(...means.map((m) => m.estimate + m.deviations[draw])) - estimate,
  );
  return { estimate, deviations };
}

const product = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, t) => value * b[t]);

export const bootstrapCorrelation = (x: Float64Array, y: Float64Array, resamples: Resamples): Resampled =>
  functionOfMeans(
    [x, y, product(x, x), product(y, y), product(x, y)],
    resamples,
    (mx, my, xx, yy, xy) => (xy - mx * my) / Math.sqrt((xx - mx * mx) * (yy - my * my)),
  );

/** The root mean square of the first errors less that of the second. */
export const bootstrapRmseGap = (first: Float64Array, second: Float64Array, resamples: Resamples): Resampled =>
  functionOfMeans([product(first, first), product(second, second)], resamples, (a, b) => Math.sqrt(a) - Math.sqrt(b));
