/** Carries a solution onto its uniformly refined mesh. */
import { lagrangeBasis } from "../element/basis.ts";
import { combine } from "../linalg/vector.ts";
import { elementCount } from "../mesh/mesh.ts";
import { refinementWeights, refineMesh } from "../mesh/refine.ts";
import type { Solution } from "../problem.ts";

/** The same polynomials, restricted to each child of `refineMesh(solution.mesh)`. */
export function refineSolution(solution: Solution): Solution {
  const { mesh, degree } = solution, refined = refineMesh(mesh);
  const stride = solution.values.length / elementCount(mesh);
  const components = stride / lagrangeBasis(mesh.dimension, degree).size;
  const values = new Float64Array(elementCount(refined) * stride);
  for (let element = 0, at = 0; element < elementCount(mesh); element++) {
    const parent = solution.values.subarray(element * stride, (element + 1) * stride);
    for (const weights of refinementWeights(mesh, element, degree).flat()) {
      values.set(combine(parent, weights, components), at);
      at += components;
    }
  }
  return { ...solution, mesh: refined, values };
}
