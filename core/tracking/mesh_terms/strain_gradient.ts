/** How an element's strain, as `elementStrains` measures it, changes with the displacement. */
import { compile, type Kernel } from "../../formula/compile.ts";
import { jacobian as derivatives } from "../../formula/derivative.ts";
import { type Expression, variable } from "../../formula/expression.ts";
import { memoize } from "../../memoize.ts";
import { elementCoordinates, jacobianFrom } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { shapeSamples } from "../../mesh/quality.ts";
import { strainSize } from "./elasticity.ts";

/** From a sample's Jacobian and its increment, to the strain's size and its slopes by that increment. */
const kernelOf = memoize((d: number): Kernel => {
  const matrix = (): Expression[][] =>
    Array.from({ length: d }, () => Array.from({ length: d }, () => variable("J")));
  const jacobian = matrix(), change = matrix(), increments = { jacobian: change, centre: change };
  const size = strainSize({ jacobian, centre: jacobian, reference: jacobian, increments });
  return compile([jacobian, change].flat(2), [size, ...derivatives([size], change.flat())]);
});

/** Adds `weight` times that gradient, which is the most strained sample's, to a vector over the nodes. */
export function addStrainGradient(
  mesh: Mesh,
  element: number,
  displacement: Float64Array,
  weight: number,
  out: Float64Array,
): void {
  const d = mesh.dimension, places = elementCoordinates(mesh, element), nodes = places.length / d;
  const moves = elementCoordinates({ ...mesh, nodes: displacement }, element);
  const input = new Float64Array(2 * d * d), increment = input.subarray(d * d);
  const found = new Float64Array(1 + d * d), worst = new Float64Array(1 + d * d);
  const kernel = kernelOf(d), samples = shapeSamples(d, mesh.degree);
  let [shapes] = samples;
  for (const sample of samples) {
    jacobianFrom(places, sample, d, input);
    jacobianFrom(moves, sample, d, increment);
    kernel(input, found);
    if (found[0] > worst[0]) worst.set(found), shapes = sample;
  }
  for (let n = 0; n < nodes; n++) {
    const first = mesh.elements[element * nodes + n] * d;
    for (let axis = 0; axis < d; axis++) {
      for (let k = 0; k < d; k++) {
        out[first + axis] += weight * worst[1 + axis * d + k] * shapes[n * d + k];
      }
    }
  }
}
