import { EigenvalueDecomposition } from "ml-matrix";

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
}

const MAX_EVALUATIONS = 200;
const MAX_RADIUS = 4;
/** Newton's method doubles its digits, so a last step that promises less than this lands on the optimum. */
const NEGLIGIBLE_DECREASE = 1e-11;

export const isFiniteEvaluation = ({ value, gradient, hessian }: Evaluation): boolean =>
  Number.isFinite(value) && gradient.every(Number.isFinite) && hessian.every((row) => row.every(Number.isFinite));

export const norm = (vector: number[]): number => Math.sqrt(vector.reduce((total, x) => total + x * x, 0));

/** Eigenvalues in ascending order, and eigenvectors as columns. */
export function symmetricEigen(matrix: number[][]): { values: number[]; vectors: number[][] } {
  const decomposition = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return { values: decomposition.realEigenvalues, vectors: decomposition.eigenvectorMatrix.to2DArray() };
}

/** The step of at most this length that lowers the quadratic model most. */
function trustedStep({ gradient, hessian }: Evaluation, radius: number) {
  const { values, vectors } = symmetricEigen(hessian);
  const slopes = values.map((_, k) => gradient.reduce((total, g, i) => total + g * vectors[i][k], 0));
  const stepsAt = (shift: number): number[] => slopes.map((g, k) => (g === 0 ? 0 : -g / (values[k] + shift)));
  const isNewton = values[0] > 0 && norm(stepsAt(0)) <= radius;
  let shift = 0;
  if (!isNewton) {
    let tooSmall = Math.max(0, -values[0]);
    shift = (tooSmall + norm(gradient) / radius) * (1 + 1e-12);
    for (let i = 0; i < 40 && norm(stepsAt(shift)) < 0.95 * radius; i++) {
      const middle = (tooSmall + shift) / 2;
      if (norm(stepsAt(middle)) <= radius) shift = middle;
      else tooSmall = middle;
    }
  }
  const steps = stepsAt(shift);
  return {
    isNewton,
    step: vectors.map((row) => row.reduce((total, v, k) => total + v * steps[k], 0)),
    promised: -steps.reduce((total, s, k) => total + s * (slopes[k] + (values[k] * s) / 2), 0),
  };
}

/** A trust-region Newton method. A point where the objective is not finite counts as a failed step. */
export function minimise(objective: Objective, start: number[]): Minimum {
  let x = start;
  let current = objective(x);
  let evaluations = 1;
  const stop = (converged: boolean): Minimum => ({
    x,
    value: current.value,
    gradientNorm: norm(current.gradient),
    converged,
    evaluations,
  });
  if (!isFiniteEvaluation(current)) return { ...stop(false), value: Infinity };

  for (let radius = 1; evaluations < MAX_EVALUATIONS && radius > 1e-9; evaluations++) {
    const { step, promised, isNewton } = trustedStep(current, radius);
    const next = x.map((coordinate, i) => coordinate + step[i]);
    if (promised < NEGLIGIBLE_DECREASE) {
      return isNewton ? { ...stop(true), x: next, value: current.value - promised } : stop(true);
    }
    const trial = objective(next);
    const agreement = isFiniteEvaluation(trial) ? (current.value - trial.value) / promised : -1;
    if (agreement > 1e-4) [x, current] = [next, trial];
    if (agreement > 0.75 && !isNewton) radius = Math.min(2 * radius, MAX_RADIUS);
    else if (!(agreement > 0.25)) radius = norm(step) / 4;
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
  parameters.forEach((p, a) => {
    for (let i = 0; i < size; i++) {
      gradient[i] += scale * inner.gradient[a] * p.gradient[i];
      for (let j = 0; j < size; j++) {
        let total = inner.gradient[a] * p.hessian[i][j];
        for (let b = 0; b < parameters.length; b++)
          total += inner.hessian[a][b] * p.gradient[i] * parameters[b].gradient[j];
        hessian[i][j] += scale * total;
      }
    }
  });
  return { value: scale * inner.value, gradient, hessian };
}

/** A symmetric 3 × 3 matrix from its upper triangle, row by row. */
export const symmetric3 = (...[a, b, c, d, e, f]: number[]): number[][] => [
  [a, b, c],
  [b, d, e],
  [c, e, f],
];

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
