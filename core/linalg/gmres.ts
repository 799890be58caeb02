/** The generalised minimal residual method (Saad & Schultz, 1986), preconditioned on the right. */
import { addScaled, dot, norm } from "./vector.ts";

/** A linear map, which leaves its argument alone. */
export type LinearMap = (x: Float64Array) => Float64Array;

export interface GmresResult {
  solution: Float64Array;
  iterations: number;
  /** ‖b − A·solution‖ */
  residual: number;
}

/** Takes from `next` its part along each of some orthonormal vectors in turn; returns their sizes. */
function orthogonalise(next: Float64Array, basis: Float64Array[]): number[] {
  const overlaps = [dot(basis[0], next)];
  // One pass removes a part and measures the following one.
  for (let k = 1; k < basis.length; k++) {
    const last = basis[k - 1], vector = basis[k], amount = overlaps[k - 1];
    let overlap = 0;
    for (let i = 0; i < next.length; i++) overlap += vector[i] * (next[i] -= amount * last[i]);
    overlaps.push(overlap);
  }
  addScaled(next, -overlaps.at(-1)!, basis.at(-1)!);
  return overlaps;
}

/**
 * Stops when the residual is down to `target`. It keeps each vector that `multiply` returns, which must
 * be new; `precondition` may reuse one.
 */
export function gmres(
  multiply: LinearMap,
  precondition: LinearMap,
  b: Float64Array,
  { target, maxIterations }: { target: number; maxIterations: number },
): GmresResult {
  // A·M⁻¹·basis = basis·H. Rotations keep H upper triangular, in `columns`, and also turn `rest`.
  const basis: Float64Array[] = [], columns: number[][] = [], rotations: [number, number][] = [];
  const rest = [norm(b)];
  for (
    let k = 0, next: Float64Array = b.slice(), length = rest[0];
    k < maxIterations && Math.abs(rest[k]) > target;
    k++
  ) {
    for (let i = 0; i < next.length; i++) next[i] /= length;
    basis.push(next);
    next = multiply(precondition(basis[k]));
    const column = orthogonalise(next, basis);
    length = norm(next);
    rotations.forEach(([cos, sin], i) => {
      [column[i], column[i + 1]] = [
        cos * column[i] + sin * column[i + 1],
        cos * column[i + 1] - sin * column[i],
      ];
    });
    const pivot = Math.sqrt(column[k] ** 2 + length ** 2),
      cos = column[k] / pivot,
      sin = length / pivot;
    if (!(pivot > 0)) break;
    rotations.push([cos, sin]);
    columns.push(column.with(k, pivot));
    rest.push(-sin * rest[k]);
    rest[k] *= cos;
  }
  const iterations = columns.length, combination = new Float64Array(b.length);
  for (let k = iterations - 1; k >= 0; k--) {
    const amount = rest[k] / columns[k][k];
    for (let i = 0; i < k; i++) rest[i] -= amount * columns[k][i];
    addScaled(combination, amount, basis[k]);
  }
  if (iterations > 0) combination.set(precondition(combination));
  return { solution: combination, iterations, residual: Math.abs(rest[iterations]) };
}
