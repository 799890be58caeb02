/**
 * A penalty of ½(log of the growth in volume)² on an element that is larger than its reference.
 * Shape terms are blind to size, and the optimiser would sweep a stubborn residual into one large
 * element, undoing the refinement that was meant to shrink it.
 */
import { determinant, inverse } from "../../linalg/small_matrix.ts";
import { addScaled } from "../../linalg/vector.ts";
import { jacobianFrom } from "../../mesh/geometry.ts";
import { gradientsInFrame, shapeSamples } from "../../mesh/quality.ts";
import { addOuterProduct, type LocalModel } from "./local_model.ts";

/** `weight` times the penalty of one element; with `model`, also adds its derivatives. */
export function swelling(
  x: Float64Array,
  reference: Float64Array,
  d: number,
  q: number,
  weight: number,
  model?: LocalModel,
): number {
  if (weight === 0) return 0;
  const [centre] = shapeSamples(d, q), jacobian = jacobianFrom(x, centre, d);
  const original = determinant(jacobianFrom(reference, shapeSamples(d, 1)[0], d), d);
  const growth = Math.log(determinant(jacobian, d) / Math.abs(original));
  // On a line there is no shape term, so this one resists shrinking too.
  if (d > 1 && !(growth > 0)) return 0;
  if (model) {
    const slope = gradientsInFrame(centre, inverse(jacobian, d), d);
    addScaled(model.gradient, weight * growth, slope);
    addOuterProduct(model.hessian, weight, slope);
  }
  return weight * growth ** 2 / 2;
}
