/** Solutions made from formulas, so that a test knows every error in advance. */
import { lagrangeBasis } from "../core/element/basis.ts";
import { elementCentre, mapPoint } from "../core/mesh/geometry.ts";
import { elementCount, type Mesh } from "../core/mesh/mesh.ts";
import type { LawSpec, Solution } from "../core/problem.ts";

/** Interpolates conserved variables. The element's centre tells which side of a jump it is on. */
export function interpolated(
  frame: { law: LawSpec; unsteady?: boolean; mesh: Mesh; degree: number },
  state: (point: number[], centre: number[]) => number[],
): Solution {
  const { law, unsteady = false, mesh, degree } = frame;
  const values = Array.from(
    { length: elementCount(mesh) },
    (_, element) =>
      lagrangeBasis(mesh.dimension, degree).points.flatMap((reference) =>
        state(mapPoint(mesh, element, reference), elementCentre(mesh, element))
      ),
  );
  return { law, unsteady, mesh, degree, values: Float64Array.from(values.flat()) };
}

/** ρ, ρv and ρE of a gas with γ = 1.4. */
export function conserved(density: number, velocity: number[], pressure: number): number[] {
  const kinetic = density * Math.hypot(...velocity) ** 2 / 2;
  return [density, ...velocity.map((v) => density * v), pressure / 0.4 + kinetic];
}
