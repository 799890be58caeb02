import { addScaled, dot } from "./vector.ts";

export interface KrylovLimits {
  maxIterations: number;
  /**
   * Whether to stop, given the further fall in ½xᵀAx − bᵀx that the preconditioner foresees and the
   * fall so far.
   */
  isDone(estimate: number, achieved: number): boolean;
}

/**
 * Solves A x = b for symmetric positive definite A by preconditioned conjugate gradients, from
 * x = 0. `apply` overwrites `out` with A x, and `precondition` with M⁻¹r. Each direction is made
 * conjugate to all earlier ones, or rounding would bring very stiff modes back again and again.
 *
 * On non-positive curvature or a non-finite value it returns the last good iterate, which is zero
 * when `iterations` is.
 */
export function conjugateGradients(
  apply: (x: Float64Array, out: Float64Array) => void,
  precondition: (residual: Float64Array, out: Float64Array) => void,
  rightSide: Float64Array,
  limits: KrylovLimits,
): { solution: Float64Array; iterations: number } {
  const solution = new Float64Array(rightSide.length), residual = rightSide.slice();
  const earlier: { direction: Float64Array; image: Float64Array; curvature: number }[] = [];
  let achieved = 0;
  while (earlier.length < limits.maxIterations) {
    const direction = new Float64Array(solution.length), image = new Float64Array(solution.length);
    precondition(residual, direction);
    const estimate = dot(residual, direction) / 2;
    if (!(estimate > 0) || limits.isDone(estimate, achieved)) break;
    for (const old of earlier.toReversed()) {
      addScaled(direction, -dot(direction, old.image) / old.curvature, old.direction);
    }
    apply(direction, image);
    const curvature = dot(direction, image), step = dot(residual, direction) / curvature;
    if (!(curvature > 0 && curvature < Infinity)) break;
    addScaled(solution, step, direction);
    addScaled(residual, -step, image);
    achieved += step * step * curvature / 2;
    earlier.push({ direction, image, curvature });
  }
  return { solution, iterations: earlier.length };
}
