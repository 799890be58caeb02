/** The regularisation matrix D: linear elasticity with a modulus inverse to an element's volume. */
import { inverse } from "../../linalg/small_matrix.ts";
import { norm } from "../../linalg/vector.ts";
import { elementCoordinates, jacobianFrom } from "../../mesh/geometry.ts";
import { gradientsInFrame, inverseFrame, shapeSamples } from "../../mesh/quality.ts";
import type { Iterate } from "../iterate.ts";

/**
 * Where strain is measured. The paper uses the reference mesh. The current mesh makes a thin
 * element resist motion across its thin direction (Ching, Kercher & Corrigan, 2023).
 */
export type StrainFrame = "current" | "reference";

const POISSON_RATIO = 0.3;
const LAME = POISSON_RATIO / ((1 + POISSON_RATIO) * (1 - 2 * POISSON_RATIO));
const SHEAR = 1 / (2 * (1 + POISSON_RATIO));

function physicalGradients(iterate: Iterate, element: number, frame: StrainFrame): Float64Array[] {
  const { dimension: d, degree: q } = iterate.mesh, x = elementCoordinates(iterate.mesh, element);
  return shapeSamples(d, q).map((gradients) =>
    gradientsInFrame(
      gradients,
      frame === "current"
        ? inverse(jacobianFrom(x, gradients, d), d)
        : inverseFrame(iterate.memory[element].reference, d),
      d,
    )
  );
}

/** Adds `weight` times an element's stiffness to the lower triangle of `matrix`. */
export function addElasticity(
  iterate: Iterate,
  element: number,
  frame: StrainFrame,
  weight: number,
  matrix: Float64Array,
): void {
  const d = iterate.mesh.dimension, samples = physicalGradients(iterate, element, frame);
  const lame = LAME * weight / samples.length, shear = SHEAR * weight / samples.length;
  for (const g of samples) {
    const n = g.length;
    for (let a = 0; a < n; a += d) {
      for (let b = 0; b <= a; b += d) {
        let overlap = 0;
        for (let i = 0; i < d; i++) overlap += g[a + i] * g[b + i];
        for (let i = 0; i < d; i++) {
          const row = (a + i) * n + b;
          for (let j = 0; j < d; j++) {
            matrix[row + j] += lame * g[a + i] * g[b + j] + shear * g[a + j] * g[b + i];
          }
          matrix[row + i] += shear * overlap;
        }
      }
    }
  }
}

/** The largest strain that a displacement puts into each element, as it now stands. */
export function elementStrains(iterate: Iterate, displacement: Float64Array): Float64Array {
  const d = iterate.mesh.dimension;
  return Float64Array.from(iterate.memory, (_, element) => {
    const local = elementCoordinates(iterate.mesh, element, displacement);
    return Math.max(
      ...physicalGradients(iterate, element, "current").map((gradients) => {
        const slope = jacobianFrom(local, gradients, d);
        const transposed = (at: number): number => slope[at % d * d + Math.floor(at / d)];
        return norm(slope.map((entry, at) => (entry + transposed(at)) / 2));
      }),
    );
  });
}
