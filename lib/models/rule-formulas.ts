// A density and a rule as formulas, for a model's recursion to use.
import { derivative, differenced } from "../autodiff/derivative.ts";
import {
  apply,
  equals,
  exp,
  type Formula,
  inverse,
  log,
  minus,
  type Opaque,
  product,
  sign,
  sum,
  variable,
} from "../autodiff/formula.ts";
import { logBeta } from "../numerics/special.ts";
import type { Cell } from "../scoring/cell.ts";
import { skewedStudent, twoPiece } from "../scoring/densities/skewed-student.ts";
import type { Density } from "../scoring/density.ts";

export interface RuleFormulas {
  /** Tells these formulas from all others. */
  key: string;
  /** The coefficients of the density that are estimated with the model's own. */
  shape: string[];
  score(y: Formula, logVariance: Formula): Formula;
  driver(y: Formula, logVariance: Formula): Formula;
  /** E|z|. */
  meanAbsolute: Formula;
}

/** What the formulas of a fixed cell read beside the coefficients, and their values. */
export const CELL_CONSTANTS = ["degree", "driverAtZero", "meanAbsolute"];

const meanAbsoluteOf = (density: Density): number => 2 * density.partialMean(0);

export const cellConstants = (cell: Cell): number[] => [
  cell.degree,
  cell.update(0, 0).driver,
  meanAbsoluteOf(cell.density),
];

/** In the order in which the kernel's `cellAt` leaves them. Each of the first three is the derivative of the one before. */
export const CELL_PARTS = ["driver", "slope", "bend", "score"] as const;

/** A part of the cell that the tape is given as its context, at (y, λ). */
function cellPart(part: (typeof CELL_PARTS)[number], hasDegree: boolean): Opaque {
  return {
    name: `${part} ${hasDegree}`,
    evaluate: (y, lambda, cell) =>
      part === "score" ? (cell as Cell).score(y, lambda) : (cell as Cell).update(y, lambda)[part],
    partial([y, lambda], index) {
      if (index === 0)
        throw new Error("A cell has derivatives in λ alone, so its y may not depend on a coefficient or the state.");
      if (part !== "score") return apply(cellPart(CELL_PARTS[CELL_PARTS.indexOf(part) + 1], hasDegree), y, lambda);
      const weight = hasDegree ? exp(product(variable("degree"), lambda)) : 1;
      return product(-0.5, weight, apply(cellPart("driver", hasDegree), y, lambda));
    },
  };
}

/** Any cell, with its shape held fixed. */
export function fixedCell(cell: Cell): RuleFormulas {
  const hasDegree = cell.degree !== 0;
  const isScaleFree = cell.lengthScale === undefined;
  return {
    key: `cell ${hasDegree} ${isScaleFree}`,
    shape: [],
    score: (y, lambda) => apply(cellPart("score", hasDegree), y, lambda),
    driver: (y, lambda) =>
      isScaleFree && equals(y, 0) ? variable("driverAtZero") : apply(cellPart("driver", hasDegree), y, lambda),
    meanAbsolute: variable("meanAbsolute"),
  };
}

/** The skewed Student density, with ν and the skew as coefficients. */
function studentFormulas() {
  const [nu, skew] = [variable("nu"), variable("skew")];
  const ofShape = (name: string, f: (nu: number, skew: number) => number): Formula =>
    apply(
      differenced(name, (excess, each) => f(2 + excess, each)),
      minus(nu, 2),
      skew,
    );
  const logPeak = ofShape("logPeak", (...shape) => twoPiece(...shape).logPeak);
  // In units of √ν, so that the tail is log(1 + w²).
  const m = ofShape("m", (n, each) => twoPiece(n, each).m / Math.sqrt(n));
  const v = ofShape("v", (n, each) => twoPiece(n, each).v / Math.sqrt(n));
  const middle = product(0.5, sum(inverse(skew), skew));
  const lean = product(0.5, minus(inverse(skew), skew));

  /** −log f(z) + logPeak. */
  const tail = (y: Formula, lambda: Formula): Formula => {
    const x = sum(m, product(v, product(y, exp(product(-0.5, lambda)))));
    const w = product(x, sum(middle, product(lean, sign(x))));
    return product(product(0.5, sum(nu, 1)), log(sum(1, product(w, w))));
  };
  const score = (y: Formula, lambda: Formula): Formula => sum(minus(product(0.5, lambda), logPeak), tail(y, lambda));
  const logScore: RuleFormulas = {
    key: "student",
    shape: ["nu", "skew"],
    score,
    driver: (y, lambda) => product(-2, derivative(score(y, lambda), lambda)),
    meanAbsolute: ofShape("meanAbsolute", (...shape) => meanAbsoluteOf(skewedStudent(...shape))),
  };
  const powerIntegral = (beta: Formula): Formula => {
    const tailIndex = product(0.5, minus(product(sum(1, beta), sum(nu, 1)), 1));
    const halfBeta = differenced("logBeta", (b) => logBeta(0.5, b));
    return product(middle, inverse(v), exp(sum(product(sum(1, beta), logPeak), apply(halfBeta, tailIndex, 1))));
  };
  return { logScore, powerIntegral, logPdf: (y: Formula, lambda: Formula) => minus(logPeak, tail(y, lambda)) };
}

export const studentLogScore = (): RuleFormulas => studentFormulas().logScore;

/** The density-power score of scoring/rules/density-power.ts, under that density. */
export function studentDensityPower(): RuleFormulas {
  const { logScore, logPdf, powerIntegral } = studentFormulas();
  const degree = variable("degree");
  const beta = product(-2, degree);
  const integral = powerIntegral(beta);
  const power = (y: Formula, lambda: Formula): Formula => exp(product(beta, logPdf(y, lambda)));
  return {
    ...logScore,
    key: "student density power",
    score: (y, lambda) =>
      product(exp(product(degree, lambda)), minus(integral, product(sum(1, inverse(beta)), power(y, lambda)))),
    driver: (y, lambda) =>
      sum(product(beta, integral), product(sum(1, beta), power(y, lambda), logScore.driver(y, lambda))),
  };
}
