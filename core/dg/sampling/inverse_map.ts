/** From a physical point back to the reference simplex of one curved element. */
import { barycentric, lagrangeBasis } from "../../element/basis.ts";
import { solveSmall } from "../../linalg/small_matrix.ts";
import { addScaled, combine, dot, norm } from "../../linalg/vector.ts";
import { memoize } from "../../memoize.ts";
import { elementCoordinates, jacobianFrom } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";

const MAX_STEPS = 30;
/** An iterate this far from the reference simplex is not coming back. */
const RUNAWAY = 1e3;
/** A residual below this, in units of the element's extent, is round-off. */
const SOLVED = 1e-14;

/** How far a reference point lies outside the simplex; negative inside. */
export function beyondSimplex(reference: ArrayLike<number>): number {
  return -Math.min(...barycentric(reference));
}

/** A vertex, edge or face of the reference simplex. */
export interface Facet {
  centre: number[];
  /** From its first vertex to each of the others. */
  edges: number[][];
}

export function facetOf(dimension: number, vertices: readonly number[]): Facet {
  const corners = vertices.map((k) => lagrangeBasis(dimension, 1).points[k]);
  return {
    centre: corners[0].map((_, i) => corners.reduce((sum, c) => sum + c[i], 0) / corners.length),
    edges: corners.slice(1).map((corner) => corner.map((x, i) => x - corners[0][i])),
  };
}

/** Every proper facet, from the bit patterns of its vertices. */
const facets = memoize((dimension: number): Facet[] => {
  const all = Array.from({ length: dimension + 1 }, (_, k) => k);
  return Array.from(
    { length: 2 ** (dimension + 1) - 2 },
    (_, n) => facetOf(dimension, all.filter((k) => (n + 1) >> k & 1)),
  );
});

export interface Nearest {
  reference: number[];
  /** In units of the element's extent along each axis. */
  distance: number;
}

/**
 * Works in local coordinates, in which the box around the element's nodes is the unit cube. So
 * nothing depends on units, on the origin, or on how one axis is scaled against another.
 */
export class InverseMap {
  readonly min: number[];
  readonly extent: number[];
  /** How far the curved element may reach beyond that box along each axis, in local units. */
  readonly bulge: number[];
  readonly #nodes: Float64Array;
  readonly #basis: ReturnType<typeof lagrangeBasis>;

  constructor(mesh: Mesh, element: number) {
    const d = mesh.dimension, nodes = elementCoordinates(mesh, element);
    this.#basis = lagrangeBasis(d, mesh.degree);
    const axes = Array.from({ length: d }, (_, axis) => nodes.filter((_, at) => at % d === axis));
    this.min = axes.map((values) => Math.min(...values));
    this.extent = axes.map((values, axis) => Math.max(...values) - this.min[axis]);
    this.#nodes = nodes.map((x, at) => (x - this.min[at % d]) / this.extent[at % d]);
    // The nodes' departure from a straight element, times a bound on the Lebesgue constant.
    const straight = this.#basis.points.map((point) =>
      combine(this.#nodes, Float64Array.from(barycentric(point)), d)
    );
    this.bulge = axes.map((_, axis) =>
      2 ** (mesh.degree - 1) *
      Math.max(...straight.map((point, k) => Math.abs(this.#nodes[k * d + axis] - point[axis])))
    );
  }

  toLocal(point: ArrayLike<number>): number[] {
    return this.min.map((min, axis) => (point[axis] - min) / this.extent[axis]);
  }

  /** Whether a local point could be within `margin` of the element. */
  mayHold(local: number[], margin: number): boolean {
    return local.every((x, axis) => Math.abs(x - 0.5) <= 0.5 + this.bulge[axis] + margin);
  }

  /** The local point less the image of a reference point. */
  gap(local: number[], reference: number[]): number[] {
    const image = combine(this.#nodes, this.#basis.values(reference), local.length);
    return local.map((x, axis) => x - image[axis]);
  }

  /** The images of reference directions. */
  tangents(reference: number[], directions: number[][]): number[][] {
    const d = reference.length, jacobian = this.#jacobian(reference);
    return directions.map((direction) =>
      direction.map((_, i) => dot(jacobian.subarray(i * d, (i + 1) * d), direction))
    );
  }

  /** Newton's method from `start`, or the centroid. Its answer may lie outside the simplex. */
  invert(local: number[], start?: number[]): number[] | undefined {
    const reference = start ? [...start] : local.map(() => 1 / (local.length + 1));
    for (let step = 0; step < MAX_STEPS; step++) {
      const gap = this.gap(local, reference);
      if (norm(gap) <= SOLVED) return reference;
      addScaled(reference, 1, solveSmall(this.#jacobian(reference), gap));
      if (!(norm(reference) < RUNAWAY)) return undefined;
    }
    return undefined;
  }

  /** The nearest point of each facet that has one in its interior, nearest first. */
  nearestOnFacets(local: number[]): Nearest[] {
    return facets(local.length).flatMap((facet) => this.#nearestOn(facet, local) ?? [])
      .sort((a, b) => a.distance - b.distance);
  }

  /** Gauss–Newton along one facet. */
  #nearestOn({ centre, edges }: Facet, local: number[]): Nearest | undefined {
    const reference = [...centre];
    for (let step = 0; step < MAX_STEPS && edges.length > 0; step++) {
      const gap = this.gap(local, reference), tangents = this.tangents(reference, edges);
      const gram = tangents.flatMap((a) => tangents.map((b) => dot(a, b)));
      const move = solveSmall(gram, tangents.map((tangent) => dot(tangent, gap)));
      edges.forEach((edge, k) => addScaled(reference, move[k], edge));
      if (!(norm(move) > 1e-13 && norm(reference) < RUNAWAY)) break;
    }
    if (!(beyondSimplex(reference) <= 1e-12)) return undefined;
    return { reference, distance: norm(this.gap(local, reference)) };
  }

  #jacobian(reference: number[]): Float64Array {
    return jacobianFrom(this.#nodes, this.#basis.gradients(reference), reference.length);
  }
}
