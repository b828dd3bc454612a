export interface Evaluation {
  value: number;
  gradient: number[];
  hessian: number[][];
}

export type Objective = (x: number[]) => Evaluation;

export interface Minimum {
  x: number[];
  value: number;
  gradientNorm: number;
  converged: boolean;
  evaluations: number;
  /** The last point that was evaluated and kept. `x` may be a final short step beyond it. */
  evaluated: number[];
}

export interface Box {
  lower: number[];
  upper: number[];
}

const MAX_EVALUATIONS = 200;
const MAX_RADIUS = 4;
/** Newton's method doubles its digits, so a last step that promises less than this lands on the optimum. */
const NEGLIGIBLE_DECREASE = 1e-11;
/** A Newton step this short, from a slope this gentle, gives the least value to about 1e-8. That ranks the starts. */
const ROUGH = { step: 0.02, gradient: 3e-4 };

export const isFiniteEvaluation = ({ value, gradient, hessian }: Evaluation): boolean =>
  Number.isFinite(value) && gradient.every(Number.isFinite) && hessian.every((row) => row.every(Number.isFinite));

export function norm(vector: number[]): number {
  let total = 0;
  for (let i = 0; i < vector.length; i++) total += vector[i] * vector[i];
  return Math.sqrt(total);
}

/** As `norm(matrix.flat())`, which would cost more than a Newton step. */
function frobeniusNorm(matrix: number[][]): number {
  let total = 0;
  for (const row of matrix) for (const entry of row) total += entry * entry;
  return Math.sqrt(total);
}

/** The step −(H + shift·I)⁻¹·g by Cholesky's method, or null unless that matrix is positive definite. `lower` is room for its factor. */
function shiftedNewtonStep({ gradient, hessian }: Evaluation, shift: number, lower: number[][]): number[] | null {
  const n = gradient.length;
  const step = gradient.slice();
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = hessian[i][j] + (i === j ? shift : 0);
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      if (i === j && !(rest > 0)) return null;
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
    let rest = -gradient[i];
    for (let k = 0; k < i; k++) rest -= lower[i][k] * step[k];
    step[i] = rest / lower[i][i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) step[i] -= lower[k][i] * step[k];
    step[i] /= lower[i][i];
  }
  return step;
}

/** The step of at most this length that lowers the quadratic model most: Newton's, or else a shifted one, by bisection. */
function trustedStep(at: Evaluation, radius: number): { step: number[]; isNewton: boolean; promised: number } {
  const { gradient, hessian } = at;
  const lower = hessian.map((row) => row.slice());
  const newton = shiftedNewtonStep(at, 0, lower);
  const isNewton = newton !== null && norm(newton) <= radius;
  let step = isNewton ? newton : gradient.map(() => 0);
  let [tooSmall, enough] = [0, isNewton ? 0 : 2 * (frobeniusNorm(hessian) + norm(gradient) / radius)];
  for (let i = 0; !isNewton && i < 60 && norm(step) < 0.95 * radius; i++) {
    const shift = (tooSmall + enough) / 2;
    const trial = shiftedNewtonStep(at, shift, lower);
    if (trial && norm(trial) <= radius) [step, enough] = [trial, shift];
    else tooSmall = shift;
  }
  // The step solves (H + shift·I)·s = −g, so the model falls by (shift·|s|² − g·s)/2.
  return { step, isNewton, promised: step.reduce((total, s, k) => total + s * (enough * s - gradient[k]), 0) / 2 };
}

export const restricted = ({ value, gradient, hessian }: Evaluation, kept: number[]): Evaluation => ({
  value,
  gradient: kept.map((i) => gradient[i]),
  hessian: kept.map((i) => kept.map((j) => hessian[i][j])),
});

/** The trusted step in the coordinates that no bound holds back, cut short at the first bound that it meets. */
function boxedStep(at: Evaluation, x: number[], radius: number, box: Box) {
  const isBlocked = (i: number, direction: number): boolean =>
    direction < 0 ? x[i] <= box.lower[i] : direction > 0 && x[i] >= box.upper[i];
  let free = [...x.keys()].filter((i) => !isBlocked(i, -at.gradient[i]));
  const slope = norm(free.map((i) => at.gradient[i]));
  let trusted = trustedStep(restricted(at, free), radius);
  while (free.some((i, k) => isBlocked(i, trusted.step[k]))) {
    free = free.filter((i, k) => !isBlocked(i, trusted.step[k]));
    trusted = trustedStep(restricted(at, free), radius);
  }
  const step = x.map((_, i) => trusted.step[free.indexOf(i)] ?? 0);
  const wall = (i: number): number => (step[i] < 0 ? box.lower[i] : box.upper[i]);
  const shares = step.map((s, i) => (s === 0 ? Infinity : (wall(i) - x[i]) / s));
  const share = Math.min(1, ...shares);
  const next = x.map((coordinate, i) => (shares[i] <= share ? wall(i) : coordinate + share * step[i]));
  const { isNewton } = trusted;
  if (share === 1) return { isNewton, promised: trusted.promised, length: norm(step), next, slope, isCut: false };
  const linear = step.reduce((total, s, i) => total - at.gradient[i] * s, 0);
  const promised = share * linear - share * share * (linear - trusted.promised);
  return { isNewton: false, promised, length: share * norm(step), next, slope, isCut: true };
}

const isInside = (x: number[], { lower, upper }: Box): boolean =>
  x.every((each, i) => each > lower[i] && each < upper[i]);

/** Most steps meet no bound, and need none of the work of a boxed one. */
function stepFrom(at: Evaluation, x: number[], radius: number, box?: Box): ReturnType<typeof boxedStep> {
  if (box && !isInside(x, box)) return boxedStep(at, x, radius, box);
  const { step, isNewton, promised } = trustedStep(at, radius);
  const next = x.map((coordinate, i) => coordinate + step[i]);
  if (box && !isInside(next, box)) return boxedStep(at, x, radius, box);
  return { isNewton, promised, length: norm(step), next, slope: norm(at.gradient), isCut: false };
}

/** A Newton step that lands this near a minimum, and promises no less than it, is on its way there. */
const JOINED = 0.25;

/** When a search may stop short. */
export interface Shortcuts {
  /** It gives any of these minima that it joins. */
  known?: Minimum[];
  /** It gives up where the Hessian's norm has grown beyond this. */
  maxCurvature?: number;
}

/** A trust-region Newton method, within a box. A point where the objective is not finite counts as a failed step. */
export function minimise(
  objective: Objective,
  start: number[],
  roughly = false,
  box?: Box,
  { known = [], maxCurvature = Infinity }: Shortcuts = {},
): Minimum {
  let x = start;
  let current = objective(x);
  let evaluations = 1;
  let gradientNorm = norm(current.gradient);
  const stop = (converged: boolean): Minimum => ({
    x,
    value: current.value,
    gradientNorm,
    converged,
    evaluations,
    evaluated: x,
  });
  if (!isFiniteEvaluation(current)) return { ...stop(false), value: Infinity };
  const hopeless = Math.max(maxCurvature, frobeniusNorm(current.hessian));

  for (let radius = 1; evaluations < MAX_EVALUATIONS && radius > 1e-9; evaluations++) {
    const { next, length, promised, isNewton, isCut, slope } = stepFrom(current, x, radius, box);
    gradientNorm = slope;
    const isNear = roughly && isNewton && length < ROUGH.step && slope < ROUGH.gradient && promised < 1e-6;
    const isNegligible = promised < NEGLIGIBLE_DECREASE;
    if (isNear || (isNegligible && !isCut)) {
      return isNewton ? { ...stop(true), x: next, value: current.value - promised } : stop(true);
    }
    if (frobeniusNorm(current.hessian) > hopeless) return stop(false);
    const isJoined = (end: Minimum): boolean =>
      end.converged &&
      current.value - promised > end.value - 1e-5 &&
      norm(next.map((each, i) => each - end.x[i])) < JOINED;
    const joined = isNewton && known.find(isJoined);
    if (joined) return joined;
    const trial = objective(next);
    const agreement = !isFiniteEvaluation(trial) ? -1 : isNegligible ? 0.5 : (current.value - trial.value) / promised;
    if (agreement > 1e-4) [x, current] = [next, trial];
    if (agreement > 0.75 && !isNewton) radius = Math.min(2 * radius, MAX_RADIUS);
    else if (!(agreement > 0.25)) radius = length / 4;
  }
  return stop(false);
}

/** A smooth change of coordinates at one point: each parameter's value and derivatives in the free coordinates. */
export type Coordinates = Evaluation[];

/** The chain rule, from derivatives in the parameters to derivatives in the free coordinates. */
export function pullBack(inner: Evaluation, parameters: Coordinates, scale = 1): Evaluation {
  const size = parameters[0].gradient.length;
  const gradient = new Array<number>(size).fill(0);
  const hessian = gradient.map(() => [...gradient]);
  for (let a = 0; a < parameters.length; a++) {
    const { gradient: slopes, hessian: secondDerivatives } = parameters[a];
    for (let i = 0; i < size; i++) {
      gradient[i] += scale * inner.gradient[a] * slopes[i];
      for (let j = 0; j < size; j++) {
        let total = inner.gradient[a] * secondDerivatives[i][j];
        // Most parameters depend on one or two coordinates.
        for (let b = 0; slopes[i] !== 0 && b < parameters.length; b++)
          total += inner.hessian[a][b] * slopes[i] * parameters[b].gradient[j];
        hessian[i][j] += scale * total;
      }
    }
  }
  return { value: scale * inner.value, gradient, hessian };
}

export interface Effort extends Pick<Shortcuts, "maxCurvature"> {
  roughly?: boolean;
  /** A start may join the end of an earlier one. */
  mayJoin?: boolean;
}

/** The end point of each start, the lowest first. Unless a rough one will do, that is then taken on to full precision. */
export function minimiseFromEach(
  objective: Objective,
  starts: number[][],
  box?: Box,
  { roughly = false, mayJoin = false, maxCurvature }: Effort = {},
): Minimum[] {
  const ends: Minimum[] = [];
  const shortcuts = { known: mayJoin ? ends : [], maxCurvature };
  for (const start of starts) ends.push(minimise(objective, start, true, box, shortcuts));
  const [best, ...others] = ends.sort((a, b) => a.value - b.value || 0);
  return [best.converged && !roughly ? minimise(objective, best.x, false, box) : best, ...others];
}

/** Derivatives by central differences, for objectives so cheap that exact ones would not repay their code. */
export function byDifferences(f: (x: number[]) => number, h = 1e-4): Objective {
  return (x) => {
    const at = (i: number, di: number, j = i, dj = 0): number =>
      f(x.map((coordinate, k) => coordinate + (k === i ? di : 0) + (k === j ? dj : 0)));
    return {
      value: f(x),
      gradient: x.map((_, i) => (at(i, h / 10) - at(i, -h / 10)) / (h / 5)),
      hessian: x.map((_, i) =>
        x.map((_, j) => (at(i, h, j, h) - at(i, h, j, -h) - at(i, -h, j, h) + at(i, -h, j, -h)) / (4 * h * h)),
      ),
    };
  };
}

/** The same from the fewest values, for expensive objectives. Points that differ only in the last coordinate come together. */
export function byFewDifferences(f: (x: number[]) => number, h = 1e-3): Objective {
  return (x) => {
    const moved = (...steps: [i: number, by: number][]): number =>
      f(x.map((coordinate, k) => coordinate + h * (steps.find(([i]) => i === k)?.[1] ?? 0)));
    const value = f(x);
    const gradient = x.map(() => 0);
    const hessian = x.map(() => [...gradient]);
    const ups = [...gradient];
    for (let i = x.length - 1; i >= 0; i--) {
      const down = moved([i, -1]);
      ups[i] = moved([i, 1]);
      gradient[i] = (ups[i] - down) / (2 * h);
      hessian[i][i] = (ups[i] - 2 * value + down) / (h * h);
      for (let j = x.length - 1; j > i; j--) {
        hessian[i][j] = (moved([i, 1], [j, 1]) - ups[i] - ups[j] + value) / (h * h);
        hessian[j][i] = hessian[i][j];
      }
    }
    return { value, gradient, hessian };
  };
}
