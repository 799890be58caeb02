/** Gauss rules on the reference simplex of any dimension, as conical products (Stroud, 1971). */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { memoize } from "../memoize.ts";

export interface Quadrature {
  readonly points: readonly (readonly number[])[];
  /** They sum to the simplex's measure, 1/dimension!. */
  readonly weights: Float64Array;
}

/** The Gauss rule on (0, 1) for the weight (1 − s)^power (Golub & Welsch, 1969). */
function gaussJacobi(count: number, power: number): { points: number[]; weights: number[] } {
  const recurrence = Matrix.zeros(count, count);
  for (let n = 0; n < count; n++) {
    const sum = 2 * n + power;
    recurrence.set(n, n, sum === 0 ? 0 : -power * power / (sum * (sum + 2)));
    if (n === 0) continue;
    const coupling = 2 * n * (n + power) / (sum * Math.sqrt(sum * sum - 1));
    recurrence.set(n, n - 1, coupling).set(n - 1, n, coupling);
  }
  const eigen = new EigenvalueDecomposition(recurrence, { assumeSymmetric: true });
  return {
    points: eigen.realEigenvalues.map((value) => (1 + value) / 2),
    weights: eigen.eigenvectorMatrix.getRow(0).map((entry) => entry * entry / (power + 1)),
  };
}

/** A rule with `count` points per direction, exact to degree 2·count − 1. */
export const simplexQuadrature: (dimension: number, count: number) => Quadrature = memoize(
  (dimension: number, count: number): Quadrature => {
    if (dimension === 0) return { points: [[]], weights: Float64Array.of(1) };
    const height = gaussJacobi(count, dimension - 1);
    const base = simplexQuadrature(dimension - 1, count);
    return {
      points: height.points.flatMap((s) =>
        base.points.map((point) => [...point.map((x) => x * (1 - s)), s])
      ),
      weights: Float64Array.from(
        height.weights.flatMap((outer) => Array.from(base.weights, (inner) => outer * inner)),
      ),
    };
  },
);
