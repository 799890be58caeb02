/** The map from the reference simplex to a curved element. */
import { lagrangeBasis } from "../element/basis.ts";
import { simplexQuadrature } from "../element/quadrature.ts";
import { determinant } from "../linalg/small_matrix.ts";
import { combine, dot, rowDistance } from "../linalg/vector.ts";
import { memoize } from "../memoize.ts";
import { power } from "../portable_math.ts";
import { elementCount, type Mesh, nodesPerElement } from "./mesh.ts";

/** The coordinates of an element's nodes, at [node * dimension + axis]. */
export function elementCoordinates(
  mesh: Mesh,
  element: number,
  nodes: Float64Array = mesh.nodes,
  out: Float64Array = new Float64Array(mesh.dimension * mesh.elements.length / elementCount(mesh)),
): Float64Array {
  const { dimension: d, elements } = mesh;
  for (let at = 0, k = element * out.length / d | 0; at < out.length; k++) {
    for (let axis = 0; axis < d; axis++) out[at++] = nodes[elements[k] * d + axis];
  }
  return out;
}

const buffers: Float64Array[] = [];

/** The same, valid only until the next call, which `mapPoint` and others here also make. */
export function borrowCoordinates(mesh: Mesh, element: number): Float64Array {
  const length = mesh.dimension * mesh.elements.length / elementCount(mesh);
  return elementCoordinates(
    mesh,
    element,
    mesh.nodes,
    buffers[length] ??= new Float64Array(length),
  );
}

/** The row-major Jacobian ∂x_i/∂ξ_j from node coordinates and shape-function gradients. */
export function jacobianFrom(
  coordinates: Float64Array,
  gradients: Float64Array,
  d: number,
  out: Float64Array = new Float64Array(d * d),
): Float64Array {
  // Sums are taken side by side, which is several times faster than one after another.
  if (d === 2) {
    let xx = 0, xy = 0, yx = 0, yy = 0;
    for (let at = 0; at < gradients.length; at += 2) {
      const x = coordinates[at], y = coordinates[at + 1];
      xx += x * gradients[at], xy += x * gradients[at + 1];
      yx += y * gradients[at], yy += y * gradients[at + 1];
    }
    out[0] = xx, out[1] = xy, out[2] = yx, out[3] = yy;
    return out;
  }
  if (d === 3) {
    let xx = 0, xy = 0, xz = 0, yx = 0, yy = 0, yz = 0, zx = 0, zy = 0, zz = 0;
    for (let at = 0; at < gradients.length; at += 3) {
      const x = coordinates[at], y = coordinates[at + 1], z = coordinates[at + 2];
      const a = gradients[at], b = gradients[at + 1], c = gradients[at + 2];
      xx += x * a, xy += x * b, xz += x * c;
      yx += y * a, yy += y * b, yz += y * c;
      zx += z * a, zy += z * b, zz += z * c;
    }
    out[0] = xx, out[1] = xy, out[2] = xz;
    out[3] = yx, out[4] = yy, out[5] = yz;
    out[6] = zx, out[7] = zy, out[8] = zz;
    return out;
  }
  if (d === 1) out[0] = dot(gradients, coordinates);
  return out;
}

/** Room for a Jacobian that is wanted only for its determinant. */
const jacobian = new Float64Array(9);

export function mapPoint(mesh: Mesh, element: number, reference: ArrayLike<number>): number[] {
  const weights = lagrangeBasis(mesh.dimension, mesh.degree).values(reference);
  return combine(borrowCoordinates(mesh, element), weights, mesh.dimension);
}

export function elementCentre(mesh: Mesh, element: number): number[] {
  return mapPoint(mesh, element, lagrangeBasis(mesh.dimension, 0).points[0]);
}

/** The row-major Jacobian ∂x_i/∂ξ_j at a reference point. */
export function mapJacobian(
  mesh: Mesh,
  element: number,
  reference: ArrayLike<number>,
): Float64Array {
  const gradients = lagrangeBasis(mesh.dimension, mesh.degree).gradients(reference);
  return jacobianFrom(borrowCoordinates(mesh, element), gradients, mesh.dimension);
}

const measureRule = memoize((d: number, q: number) => {
  const { points, weights } = simplexQuadrature(d, Math.floor(d * (q - 1) / 2) + 1);
  return { weights, gradients: points.map((point) => lagrangeBasis(d, q).gradients(point)) };
});

/** The signed length, area or volume of a curved simplex of dimension d and degree q. */
export function simplexMeasure(coordinates: Float64Array, d: number, q: number): number {
  const { weights, gradients } = measureRule(d, q);
  let sum = 0;
  for (let k = 0; k < gradients.length; k++) {
    sum += weights[k] * determinant(jacobianFrom(coordinates, gradients[k], d, jacobian), d);
  }
  return sum;
}

export function elementMeasure(mesh: Mesh, element: number): number {
  return simplexMeasure(borrowCoordinates(mesh, element), mesh.dimension, mesh.degree);
}

/** The length, area or volume of the whole mesh. */
export function meshMeasure(mesh: Mesh): number {
  let sum = 0;
  for (let element = 0; element < elementCount(mesh); element++) {
    sum += elementMeasure(mesh, element);
  }
  return sum;
}

/** det J has degree d(q − 1); it is sampled on a lattice two degrees finer than that. */
const sampleGradients = memoize((d: number, q: number) =>
  lagrangeBasis(d, q === 1 ? 0 : d * (q - 1) + 2).points
    .map((point) => lagrangeBasis(d, q).gradients(point))
);

/** The least and greatest det J over a curved simplex of dimension d and degree q. */
export function simplexDeterminantRange(
  coordinates: Float64Array,
  d: number,
  q: number,
): [number, number] {
  let least = Infinity, greatest = -Infinity;
  for (const gradients of sampleGradients(d, q)) {
    const value = determinant(jacobianFrom(coordinates, gradients, d, jacobian), d);
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return [least, greatest];
}

export function determinantRange(mesh: Mesh, element: number): [number, number] {
  return simplexDeterminantRange(borrowCoordinates(mesh, element), mesh.dimension, mesh.degree);
}

const knownRanges = new WeakMap<Mesh, [number, number][]>();

/** Every element's, found once for a mesh, whose nodes must not move afterwards. */
export function determinantRanges(mesh: Mesh): readonly [number, number][] {
  if (!knownRanges.has(mesh)) {
    const length = elementCount(mesh);
    knownRanges.set(mesh, Array.from({ length }, (_, element) => determinantRange(mesh, element)));
  }
  return knownRanges.get(mesh)!;
}

/** The box around the nodes. */
export function boundingBox(
  mesh: Pick<Mesh, "dimension" | "nodes">,
): { min: number[]; max: number[] } {
  const d = mesh.dimension;
  const { nodes } = mesh, min: number[] = [], max: number[] = [];
  for (let axis = 0; axis < d; axis++) {
    let least = Infinity, greatest = -Infinity;
    for (let at = axis; at < nodes.length; at += d) {
      least = Math.min(least, nodes[at]), greatest = Math.max(greatest, nodes[at]);
    }
    min.push(least), max.push(greatest);
  }
  return { min, max };
}

export interface Edge {
  /** Two of the simplex's vertices. */
  ends: [number, number];
  length: number;
}

/** The distances between a simplex's vertices, which come first among its nodes; shortest first. */
export function simplexEdges(
  coordinates: Float64Array,
  d: number,
): Edge[] {
  const edges: Edge[] = [];
  for (let a = 0; a < d; a++) {
    for (let b = a + 1; b <= d; b++) {
      const length = rowDistance(coordinates, a, b, d);
      let at = edges.length;
      for (; at > 0 && edges[at - 1].length > length; at--) edges[at] = edges[at - 1];
      edges[at] = { ends: [a, b], length };
    }
  }
  return edges;
}

/** About the measure of each element's largest face: the scale of the fluxes through it. */
export function faceSizes(mesh: Mesh): Float64Array {
  const { dimension: d, nodes, elements } = mesh, sizes = new Float64Array(elementCount(mesh));
  const size = nodesPerElement(mesh);
  for (let element = 0, first = 0; element < sizes.length; element++, first += size) {
    let longest = 0;
    for (let a = first; a < first + d; a++) {
      for (let b = a + 1; b <= first + d; b++) {
        longest = Math.max(longest, rowDistance(nodes, elements[a], elements[b], d));
      }
    }
    sizes[element] = power(longest, d - 1);
  }
  return sizes;
}
