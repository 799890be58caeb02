/**
 * Nodal Lagrange bases on the reference simplex, in any dimension and degree.
 *
 * Vertex 0 of the simplex is the origin and vertex k is the unit vector e_k. Face k lies opposite
 * vertex k. Nodes are equispaced; each is named by a multi-index of `dimension + 1` whole numbers
 * that sum to the degree: its barycentric coordinates times the degree.
 */
import { memoize } from "../memoize.ts";

export interface Basis {
  readonly dimension: number;
  readonly degree: number;
  /** Number of nodes. */
  readonly size: number;
  /** Multi-index of each node. From degree 1 up, the vertices come first, in order. */
  readonly indices: readonly (readonly number[])[];
  /** Reference coordinates of each node; the centroid at degree 0. */
  readonly points: readonly (readonly number[])[];
  /** The node that has this multi-index. */
  nodeAt(index: readonly number[]): number;
  /** Every shape function at a reference point. */
  values(point: ArrayLike<number>): Float64Array;
  /** Their reference gradients, at [node * dimension + axis]. */
  gradients(point: ArrayLike<number>): Float64Array;
}

/** All lists of `length` whole numbers that sum to `total`, largest first entry first. */
function compositions(total: number, length: number): number[][] {
  if (length === 1) return [[total]];
  const lists: number[][] = [];
  for (let first = total; first >= 0; first--) {
    for (const rest of compositions(total - first, length - 1)) lists.push([first, ...rest]);
  }
  return lists;
}

/** Barycentric coordinates of a reference point. */
export function barycentric(point: ArrayLike<number>, dimension = point.length): number[] {
  const weights = [1];
  for (let axis = 0; axis < dimension; axis++) {
    weights[0] -= point[axis];
    weights.push(point[axis]);
  }
  return weights;
}

/** Silvester's polynomials ∏_{j<n} (degree·λ − j)/(j + 1) for n = 0…degree, and their slopes. */
function silvester(degree: number, lambda: number): { value: number[]; slope: number[] } {
  const value = [1], slope = [0];
  for (let n = 0; n < degree; n++) {
    const factor = (degree * lambda - n) / (n + 1);
    value.push(value[n] * factor);
    slope.push(slope[n] * factor + value[n] * degree / (n + 1));
  }
  return { value, slope };
}

/** The Lagrange basis of a given degree on the simplex of a given dimension (0 and up). */
export const lagrangeBasis: (dimension: number, degree: number) => Basis = memoize(
  (dimension: number, degree: number): Basis => {
    const support = (index: number[]): number => index.filter((n) => n > 0).length;
    const indices = compositions(degree, dimension + 1).sort((a, b) => support(a) - support(b));
    const nodeByIndex = new Map(indices.map((index, node) => [index.join(), node]));
    const factorsAt = (point: ArrayLike<number>): ReturnType<typeof silvester>[] =>
      barycentric(point, dimension).map((lambda) => silvester(degree, lambda));
    return {
      dimension,
      degree,
      size: indices.length,
      indices,
      points: indices.map((index) =>
        index.slice(1).map((n) => degree === 0 ? 1 / (dimension + 1) : n / degree)
      ),
      nodeAt: (index) => nodeByIndex.get(index.join())!,
      values(point) {
        const factors = factorsAt(point);
        const values = new Float64Array(indices.length).fill(1);
        for (let node = 0; node < indices.length; node++) {
          for (let k = 0; k <= dimension; k++) values[node] *= factors[k].value[indices[node][k]];
        }
        return values;
      },
      gradients(point) {
        const factors = factorsAt(point);
        const gradients = new Float64Array(indices.length * dimension);
        indices.forEach((index, node) => {
          const along = (vertex: number): number =>
            index.reduce(
              (product, n, k) => product * (k === vertex ? factors[k].slope : factors[k].value)[n],
              1,
            );
          const alongOrigin = along(0);
          for (let axis = 0; axis < dimension; axis++) {
            gradients[node * dimension + axis] = along(axis + 1) - alongOrigin;
          }
        });
        return gradients;
      },
    };
  },
);

/**
 * The element's nodes on the sub-simplex spanned by some of its vertices (an edge or a face), in
 * the order of that sub-simplex's own Lagrange basis.
 */
export const subsimplexNodes: (
  dimension: number,
  degree: number,
  ...vertices: number[]
) => Int32Array = memoize((dimension: number, degree: number, ...vertices: number[]) =>
  Int32Array.from(lagrangeBasis(vertices.length - 1, degree).indices, (onFace) => {
    const index = new Array<number>(dimension + 1).fill(0);
    vertices.forEach((vertex, k) => index[vertex] = onFace[k]);
    return lagrangeBasis(dimension, degree).nodeAt(index);
  })
);

/** The local vertices of a face, in increasing order. */
export const faceVertices: (dimension: number, face: number) => readonly number[] = memoize(
  (dimension: number, face: number) =>
    Array.from({ length: dimension }, (_, k) => k < face ? k : k + 1),
);

/** The reference point of an element that lies at given barycentric weights on one of its faces. */
export function pointOnFace(dimension: number, face: number, weights: readonly number[]): number[] {
  const point = new Array<number>(dimension + 1).fill(0);
  faceVertices(dimension, face).forEach((vertex, k) => point[vertex] = weights[k]);
  return point.slice(1);
}
