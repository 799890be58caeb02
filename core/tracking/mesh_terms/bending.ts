/**
 * A penalty on the variation of J within a curved element: the mean of ½|B − I|² + ½(log det B)²,
 * where B = J·J_c⁻¹ compares each node with the centroid. Shape distortion alone lets edges bow,
 * and corners flatten, for any small gain in the residual.
 */
import { determinant, inverse } from "../../linalg/small_matrix.ts";
import { jacobianFrom } from "../../mesh/geometry.ts";
import { gradientsInFrame, shapeSamples } from "../../mesh/quality.ts";
import { addComponentwiseProduct, addOuterProduct, type LocalModel } from "./local_model.ts";

/** The penalty of one element; with `model`, also adds `weight` times its derivatives. */
export function bending(
  x: Float64Array,
  d: number,
  q: number,
  weight: number,
  model?: LocalModel,
): number {
  if (q === 1 || weight === 0) return 0;
  const samples = shapeSamples(d, q), share = weight / (samples.length - 1);
  const frame = inverse(jacobianFrom(x, samples[0], d), d);
  const centre = gradientsInFrame(samples[0], frame, d);
  const here = new Float64Array(x.length), b = new Float64Array(d * d);
  let energy = 0;
  for (let k = 1; k < samples.length; k++) {
    jacobianFrom(x, gradientsInFrame(samples[k], frame, d, here), d, b);
    const logVolume = Math.log(determinant(b, d));
    energy += share * logVolume ** 2 / 2;
    for (let at = 0; at < d * d; at++) {
      energy += share * (b[at] - Number(at % (d + 1) === 0)) ** 2 / 2;
    }
    if (model) addDerivatives(b, here, centre, d, share, model);
  }
  return energy;
}

/** dB = dx·here − B·dx·centre, where both hold gradients in the centroid's frame. */
function addDerivatives(
  b: Float64Array,
  here: Float64Array,
  centre: Float64Array,
  d: number,
  share: number,
  { gradient, hessian }: LocalModel,
): void {
  const logVolume = Math.log(determinant(b, d)), slope = gradientsInFrame(here, inverse(b, d), d);
  for (let at = 0; at < slope.length; at++) {
    slope[at] -= centre[at];
    gradient[at] += share * logVolume * slope[at];
  }
  addOuterProduct(hessian, share, slope);
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      const excess = share * (b[i * d + j] - Number(i === j));
      for (let at = 0; at < here.length; at += d) {
        gradient[at + i] += excess * here[at + j];
        for (let k = 0; k < d; k++) gradient[at + k] -= excess * b[i * d + k] * centre[at + j];
      }
    }
  }
  for (let at = 0; at < slope.length; at++) slope[at] = here[at] - centre[at];
  addComponentwiseProduct(hessian, share, slope, d);
}
