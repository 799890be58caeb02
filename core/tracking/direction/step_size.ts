/** A forecast of the coupled step's factor, and from it the choice of a step for a large mesh. */
import type { Discretisation } from "../../dg/discretisation.ts";
import { lagrangeBasis } from "../../element/basis.ts";
import { power } from "../../portable_math.ts";

export interface StepShape {
  dimension: number;
  components: number;
  degree: { solution: number; geometry: number };
}

/**
 * By dimension, the largest factor of a whole mesh, in bytes: for any step, and for a rough one. In the
 * plane one factorisation is much the faster for as long as it fits. In three dimensions its work grows
 * as the square of the mesh.
 */
const LARGEST_WHOLE = [2e9, 2e9, 1e9], LARGEST_FOR_ROUGH = [2e9, 2e9, 2.5e8];
const LARGEST_OPTIONAL = 3e9;
/** A mesh is cut into at least this many regions, whose factors take at most this much an element. */
const FEWEST_REGIONS = 5, BYTES_PER_ELEMENT = 4.5e5;
/** Limits on the elements that a region owns. */
const SMALLEST_REGION = 50, LARGEST_REGION = 4000;

export function shapeOf({ mesh, components, degree }: Discretisation): StepShape {
  return {
    dimension: mesh.dimension,
    components,
    degree: { solution: degree, geometry: mesh.degree },
  };
}

/** It has the growth of nested dissection, with constants fitted to measured factors. */
export function factorBytes(
  { dimension: d, components, degree }: StepShape,
  elements: number,
): number {
  // An element's share of the node coordinates counts twice, since they couple more widely.
  const nodes = power(degree.geometry, d) / Math.max(1, d - 1);
  const block = components * lagrangeBasis(d, degree.solution).size + 2 * nodes;
  const blocks = [3, Math.max(4, 2.7 * Math.log2(elements / 245)), 3 * Math.cbrt(elements)][d - 1];
  return 8 * elements * blocks * block ** 2;
}

/** Whether steps that a solve can do without may factor the whole ∂r/∂u, which is about as large. */
export function mayFactorWhole(grid: Discretisation): boolean {
  return factorBytes(shapeOf(grid), grid.elements) <= LARGEST_OPTIONAL;
}

/**
 * The most elements that a region may own, unless that is `given`; or all, if one factor will do. It
 * is bounded, so that memory grows as the mesh does.
 */
export function regionSize(shape: StepShape, elements: number, given = 0, rough = false): number {
  if (given > 0) return given;
  if (
    factorBytes(shape, elements) <= (rough ? LARGEST_FOR_ROUGH : LARGEST_WHOLE)[shape.dimension - 1]
  ) return elements;
  let size = Math.min(LARGEST_REGION, Math.ceil(elements / FEWEST_REGIONS));
  while (size > SMALLEST_REGION && factorBytes(shape, size) > BYTES_PER_ELEMENT * size) {
    size = Math.floor(0.9 * size);
  }
  return size;
}
