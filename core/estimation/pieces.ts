/**
 * Quadrature on pieces of elements, for outputs that must be differentiated with respect to the
 * flow and the mesh. A piece is a whole element, or one of its faces, edges or vertices.
 */
import { lagrangeBasis, subsimplexNodes } from "../element/basis.ts";
import { simplexQuadrature } from "../element/quadrature.ts";
import { memoize } from "../memoize.ts";
import { nodesPerElement } from "../mesh/mesh.ts";
import { cross } from "../mesh/points.ts";
import type { Solution } from "../problem.ts";
import type { Displacement } from "../tracking/direction/step.ts";

export interface Piece {
  element: number;
  /** Those of the element's vertices that span it. */
  vertices: readonly number[];
}

/** The shape functions of one degree at a point: their values, and their slopes along each axis. */
interface Shapes {
  values: Float64Array;
  slopes: Float64Array[];
}

export interface QuadraturePoint {
  weight: number;
  flow: Shapes;
  mesh: Shapes;
}

const quadrature = memoize(
  (rank: number, count: number, p: number, q: number): QuadraturePoint[] => {
    const { points, weights } = simplexQuadrature(rank, count);
    const shapes = (degree: number, point: readonly number[]): Shapes => {
      const basis = lagrangeBasis(rank, degree), gradients = basis.gradients(point);
      const slopes = point.map((_, axis) => gradients.filter((_, at) => at % rank === axis));
      return { values: basis.values(point), slopes };
    };
    return points.map((point, k) => ({
      weight: weights[k],
      flow: shapes(p, point),
      mesh: shapes(q, point),
    }));
  },
);

/** The nodes of one piece, within a vector that holds `width` numbers for each node of a solution. */
export class NodalView {
  constructor(private readonly nodes: number[], private readonly width: number) {}

  /** The sum over the nodes of their numbers, each times its weight. */
  interpolate(vector: Float64Array, weights: Float64Array): number[] {
    const { nodes, width } = this, sums: number[] = [];
    for (let a = 0; a < width; a++) {
      let sum = 0;
      for (let k = 0; k < nodes.length; k++) sum += weights[k] * vector[nodes[k] * width + a];
      sums.push(sum);
    }
    return sums;
  }

  /** The same sum for the nodes' products with some factors, one for each of their numbers. */
  along(vector: Float64Array, weights: Float64Array, factors: ArrayLike<number>): number {
    const { nodes, width } = this;
    let sum = 0;
    for (let a = 0; a < factors.length; a++) {
      if (factors[a] === 0) continue;
      for (let k = 0; k < nodes.length; k++) {
        sum += factors[a] * weights[k] * vector[nodes[k] * width + a];
      }
    }
    return sum;
  }

  /** The transpose of `interpolate`, times a factor. */
  spread(vector: Float64Array, weights: Float64Array, amounts: number[], factor = 1): void {
    const { nodes, width } = this;
    for (let k = 0; k < nodes.length; k++) {
      for (let a = 0; a < amounts.length; a++) {
        vector[nodes[k] * width + a] += factor * weights[k] * amounts[a];
      }
    }
  }
}

export interface PieceView {
  points: QuadraturePoint[];
  /** Into a solution's values, and into its nodes' coordinates. */
  flow: NodalView;
  mesh: NodalView;
}

/** A `rough` view, for pieces that are many, takes no more points than their measure needs. */
export function viewOf(
  solution: Solution,
  components: number,
  piece: Piece,
  rough = false,
): PieceView {
  const { mesh, degree: p } = solution,
    { element, vertices } = piece,
    { dimension: d, degree: q } = mesh;
  const nodes: number[] = [], places: number[] = [];
  const first = element * lagrangeBasis(d, p).size, own = element * nodesPerElement(mesh);
  subsimplexNodes(d, p, ...vertices).forEach((k) => nodes.push(first + k));
  subsimplexNodes(d, q, ...vertices).forEach((k) => places.push(mesh.elements[own + k]));
  return {
    points: quadrature(vertices.length - 1, rough ? Math.max(p, q) + 1 : p + q + 2, p, q),
    flow: new NodalView(nodes, components),
    mesh: new NodalView(places, d),
  };
}

/** The vector normal to n − 1 tangents in n dimensions, as long as the measure that they span. */
export function normalTo(tangents: number[][]): number[] {
  const [u, v] = tangents;
  return v ? cross(u, v) : u ? [u[1], -u[0]] : [1];
}

export function zeroLike({ values, mesh }: Solution): Displacement {
  return { flow: new Float64Array(values.length), mesh: new Float64Array(mesh.nodes.length) };
}

/** The slopes of some functions along each entry of their argument, at [entry][function]. */
export function slopesOf(
  functions: (argument: number[]) => number[],
  argument: number[],
  units: readonly number[],
): number[][] {
  return argument.map((x, entry) => {
    const step = 1e-6 * units[entry];
    const [below, above] = [x - step, x + step].map((y) => functions(argument.with(entry, y)));
    return above.map((value, k) => (value - below[k]) / (2 * step));
  });
}
