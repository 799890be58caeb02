import { Sampler } from "../core/dg/sampling/sampler.ts";
import { elementMeasure, mapPoint } from "../core/mesh/geometry.ts";
import { elementCount } from "../core/mesh/mesh.ts";
import type { Solution } from "../core/problem.ts";

/**
 * The mean difference of two solutions on any two meshes, as a fraction of the largest value, for
 * the worse of u, or of density and pressure. Infinite when their domains or laws differ.
 */
export function solutionDistance(a: Solution, b: Solution): number {
  const [first, second] = [new Sampler(a), new Sampler(b)];
  if (first.fields.join() !== second.fields.join()) return Infinity;
  const { mesh } = a;
  const reference = Array(mesh.dimension).fill(1 / (mesh.dimension + 1));
  const differences = first.fields.map(() => 0);
  const largest = first.fields.map(() => Number.MIN_VALUE);
  let volume = 0;
  for (let element = 0; element < elementCount(mesh); element++) {
    const theirs = second.sample(mapPoint(mesh, element, reference));
    if (!theirs) return Infinity;
    const weight = elementMeasure(mesh, element);
    volume += weight;
    first.fieldsAt({ element, reference }).forEach((ours, k) => {
      differences[k] += weight * Math.abs(ours - theirs[k]);
      largest[k] = Math.max(largest[k], Math.abs(ours));
    });
  }
  // A velocity may be zero but for round-off, and then has no size to be measured by.
  const compared = (k: number): boolean => !/^(velocity_|mach$)/.test(first.fields[k]);
  return Math.max(...differences.map((sum, k) => compared(k) ? sum / volume / largest[k] : 0));
}
