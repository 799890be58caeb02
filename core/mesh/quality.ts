/** How far an element's shape is from an ideal one (Knupp, 2001). */
import { lagrangeBasis } from "../element/basis.ts";
import { determinant, inverse } from "../linalg/small_matrix.ts";
import { dot } from "../linalg/vector.ts";
import { memoize } from "../memoize.ts";
import { jacobianFrom } from "./geometry.ts";

/**
 * Shape-function gradients at the points where shape is judged: the nodes and the centroid. Gauss
 * points would miss the corners, where a curved element inverts first.
 */
export const shapeSamples: (d: number, q: number) => Float64Array[] = memoize(
  (d: number, q: number) =>
    [
      ...lagrangeBasis(d, 0).points,
      ...q > 1 ? lagrangeBasis(d, d === 2 ? 2 * q - 2 : q).points : [],
    ]
      .map((point) => lagrangeBasis(d, q).gradients(point)),
);

/** The inverse Jacobian of the straight simplex with these vertices. */
export function inverseFrame(vertices: Float64Array, d: number): Float64Array {
  return inverse(jacobianFrom(vertices, shapeSamples(d, 1)[0], d), d);
}

/** Gradients with respect to the coordinates of a frame, from reference gradients. */
export function gradientsInFrame(
  gradients: Float64Array,
  frame: Float64Array,
  d: number,
  out: Float64Array = new Float64Array(gradients.length),
): Float64Array {
  for (let at = 0; at < gradients.length; at += d) {
    for (let j = 0; j < d; j++) {
      let sum = 0;
      for (let k = 0; k < d; k++) sum += gradients[at + k] * frame[k * d + j];
      out[at + j] = sum;
    }
  }
  return out;
}

/** The samples' gradients with respect to the regular simplex with unit edges. */
export const regularSamples: (d: number, q: number) => Float64Array[] = memoize(
  (d: number, q: number) => {
    // Each vertex stands above the centroid of those before it.
    const vertices = new Float64Array((d + 1) * d);
    for (let k = 1; k <= d; k++) {
      const height = Math.sqrt((k + 1) / (2 * k));
      vertices[k * d + k - 1] = height;
      for (let later = k + 1; later <= d; later++) vertices[later * d + k - 1] = height / (k + 1);
    }
    const frame = inverseFrame(vertices, d);
    return shapeSamples(d, q).map((gradients) => gradientsInFrame(gradients, frame, d));
  },
);

/** (det J)^(2/d) */
function squaredScale(volume: number, d: number): number {
  return d === 1 ? volume * volume : d === 2 ? volume : Math.cbrt(volume) ** 2;
}

/** η = |J|²/(d (det J)^(2/d)): 1 for a similarity, and infinite once J is singular. */
export function pointDistortion(jacobian: Float64Array, d: number): number {
  const volume = determinant(jacobian, d);
  return volume > 0 ? dot(jacobian, jacobian) / (d * squaredScale(volume, d)) : Infinity;
}

/** Room for a Jacobian of each dimension. */
const jacobians = [0, 1, 2, 3].map((d) => new Float64Array(d * d));

/** 1/η at an element's worst point: 1 for a regular simplex, 0 for a flat or inverted one. */
export function simplexQuality(coordinates: Float64Array, d: number, q: number): number {
  const jacobian = jacobians[d];
  let worst = 1;
  for (const gradients of regularSamples(d, q)) {
    worst = Math.min(
      worst,
      1 / pointDistortion(jacobianFrom(coordinates, gradients, d, jacobian), d),
    );
  }
  return worst;
}
