import { addScaled, dot } from "./vector.ts";

/**
 * Solves A x = b for symmetric positive definite A by preconditioned conjugate gradients, from
 * x = 0, until √(rᵀM⁻¹r) has fallen by the factor `tolerance`. `apply` overwrites `out` with A x,
 * and `precondition` with M⁻¹r.
 *
 * On non-positive curvature or a non-finite value it returns the last good iterate, which is zero
 * when `iterations` is.
 */
export function conjugateGradients(
  apply: (x: Float64Array, out: Float64Array) => void,
  precondition: (residual: Float64Array, out: Float64Array) => void,
  rightSide: Float64Array,
  limits: { tolerance: number; maxIterations: number },
): { solution: Float64Array; iterations: number } {
  const size = rightSide.length;
  const solution = new Float64Array(size);
  const residual = rightSide.slice();
  const preconditioned = new Float64Array(size);
  const image = new Float64Array(size);
  precondition(residual, preconditioned);
  const direction = preconditioned.slice();
  let squaredNorm = dot(residual, preconditioned);
  const goal = limits.tolerance * limits.tolerance * Math.abs(squaredNorm);
  let iterations = 0;
  while (iterations < limits.maxIterations && squaredNorm > goal) {
    apply(direction, image);
    const step = squaredNorm / dot(direction, image);
    if (!(step > 0 && step < Infinity)) break;
    addScaled(solution, step, direction);
    addScaled(residual, -step, image);
    iterations++;
    precondition(residual, preconditioned);
    const previous = squaredNorm;
    squaredNorm = dot(residual, preconditioned);
    const memory = squaredNorm / previous;
    for (let i = 0; i < size; i++) direction[i] = preconditioned[i] + memory * direction[i];
  }
  return { solution, iterations };
}
