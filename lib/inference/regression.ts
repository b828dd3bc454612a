import { Matrix, pseudoInverse } from "ml-matrix";
import { dividedBy, dot, innerProducts, largestMagnitude, type Numbers } from "../numerics/statistics.ts";

/**
 * Ordinary least squares. Each regressor is first scaled to a largest size of 1, so that its units cannot matter,
 * and the coefficients are those of the scaled ones. Regressors that repeat one another are allowed.
 */
export function regress(response: Numbers, regressors: Float64Array[]) {
  const scaled = regressors.map((column) => dividedBy(column, largestMagnitude(column) || 1));
  const gram = new Matrix(innerProducts(scaled));
  const inverse = pseudoInverse(gram, 1e-12);
  const moments = scaled.map((column) => dot(column, response));
  const coefficients = inverse.mmul(Matrix.columnVector(moments)).to1DArray();
  return {
    coefficients,
    /** The diagonal of (XᵀX)⁻¹. */
    spreads: inverse.diag(),
    /** The sums of squares of the fitted values, and of the response. */
    explained: Math.max(0, dot(coefficients, moments)),
    total: dot(response, response),
  };
}
