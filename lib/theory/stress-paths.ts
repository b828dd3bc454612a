// Returns y = e^(x/2)·ε around a latent log variance x, with innovations that the filters do not expect.
import type { Random } from "../numerics/random.ts";
import { normalQuantile, studentQuantile } from "../numerics/special.ts";

/** x′ = persistence·x + shockSd·η, started from its stationary law. */
export function latentPath(
  design: { days: number; persistence: number; shockSd: number },
  random: Random,
): Float64Array {
  const { days, persistence, shockSd } = design;
  const x = random.normals(new Float64Array(days));
  x[0] *= shockSd / Math.sqrt(1 - persistence * persistence);
  for (let t = 1; t < days; t++) x[t] = persistence * x[t - 1] + shockSd * x[t];
  return x;
}

/** Student innovations for any ν > 0, scaled to the median absolute value of a standard normal. */
export function heavyTailedReturns(latent: Float64Array, nu: number, random: Random): Float64Array {
  const scale = normalQuantile(0.75) / studentQuantile(0.75, nu);
  return random.students(new Float64Array(latent.length), nu).map((t, day) => Math.exp(latent[day] / 2) * scale * t);
}

/** Gaussian returns, and the same with a fall of scale·|Z| standard deviations added on random days. */
export function jumpReturns(latent: Float64Array, design: { probability: number; scale: number }, random: Random) {
  const clean = latent.map((x) => Math.exp(x / 2) * random.normal());
  const jumped = clean.map((y, t) =>
    random.uniform() < design.probability ? y - design.scale * Math.exp(latent[t] / 2) * Math.abs(random.normal()) : y,
  );
  return { clean, jumped };
}
