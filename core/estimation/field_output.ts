/** The output `field`: the mean magnitude of a law's first field, and of its error. */
import { faceVertices } from "../element/basis.ts";
import { groupBy } from "../group_by.ts";
import { determinant, inverse } from "../linalg/small_matrix.ts";
import { addScaled } from "../linalg/vector.ts";
import { boundingBox } from "../mesh/geometry.ts";
import { elementCount, elementNodes, type Mesh, nodePoint } from "../mesh/mesh.ts";
import { boundarySides, sideVertices, simplexKey } from "../mesh/topology.ts";
import { primitiveFields } from "../physics/laws.ts";
import type { Solution } from "../problem.ts";
import type { Displacement } from "../tracking/direction/step.ts";
import type { Correction } from "./correction.ts";
import { normalTo, type Piece, type PieceView, slopesOf, viewOf, zeroLike } from "./pieces.ts";

/** Times within this share of the whole span are the same. */
const SAME_TIME = 1e-9;

/**
 * The pieces over which the mean is taken: the faces at the last time, or else the elements. A piece
 * of n dimensions lies along the first n axes.
 */
function piecesOf({ mesh, unsteady }: Solution): Piece[] {
  const d = mesh.dimension, { min, max } = boundingBox(mesh);
  const isLast = (node: number): boolean =>
    max[d - 1] - nodePoint(mesh, node)[d - 1] <= SAME_TIME * (max[d - 1] - min[d - 1]);
  const last = boundarySides(mesh).filter((side) =>
    unsteady && d > 1 && sideVertices(mesh, side).every(isLast)
  );
  if (last.length > 0) {
    return last.map(({ element, face }) => ({ element, vertices: faceVertices(d, face) }));
  }
  const vertices = Array.from({ length: d + 1 }, (_, k) => k);
  return Array.from({ length: elementCount(mesh) }, (_, element) => ({ element, vertices }));
}

/** The two sides of each border between pieces, with their vertices in the same order. */
function bordersOf(mesh: Mesh, pieces: Piece[]): Piece[][] {
  const sides = pieces.flatMap(({ element, vertices }) => {
    const nodes = elementNodes(mesh, element);
    const sorted = vertices.toSorted((a, b) => nodes[a] - nodes[b]);
    return sorted.map((_, k) => ({ element, vertices: sorted.toSpliced(k, 1) }));
  });
  const key = ({ element, vertices }: Piece): string =>
    simplexKey(vertices.map((k) => elementNodes(mesh, element)[k]));
  return [...groupBy(sides, key).values()].filter((pair) => pair.length === 2);
}

/** The first field of a solution, on its pieces. */
class FirstField {
  readonly pieces: Piece[];
  private readonly fields: ReturnType<typeof primitiveFields>;

  constructor(private readonly solution: Solution) {
    this.pieces = piecesOf(solution);
    this.fields = primitiveFields(solution.law, solution.mesh.dimension, solution.unsteady);
  }

  view(piece: Piece): PieceView {
    // The pieces are many where they are whole triangles or tetrahedra.
    const d = this.solution.mesh.dimension, rough = d > 1 && this.pieces[0].vertices.length > d;
    return viewOf(this.solution, this.fields.components, piece, rough);
  }

  of(state: number[], point: number[]): number {
    return this.fields.evaluate(state, point)[0];
  }

  /** The state and the position at one of a piece's points. */
  sample({ flow, mesh, points }: PieceView, k: number): [state: number[], point: number[]] {
    const { values, mesh: { nodes } } = this.solution;
    return [
      flow.interpolate(values, points[k].flow.values),
      mesh.interpolate(nodes, points[k].mesh.values),
    ];
  }

  /** ∂x/∂ξ there, a row for each ξ. */
  tangents({ mesh, points }: PieceView, k: number): number[][] {
    return points[k].mesh.slopes.map((slopes) =>
      mesh.interpolate(this.solution.mesh.nodes, slopes)
    );
  }
}

/** The square matrix of a piece's tangents. Valid until the next call. */
function jacobianOf(tangents: number[][]): Float64Array {
  const n = tangents.length;
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) jacobian[i * n + j] = tangents[i][j];
  return jacobian;
}
const jacobian = new Float64Array(9), inverted = new Float64Array(9);

export function meanField(solution: Solution): number {
  const field = new FirstField(solution);
  let sum = 0, measure = 0;
  for (const piece of field.pieces) {
    const view = field.view(piece);
    view.points.forEach(({ weight }, k) => {
      const tangents = field.tangents(view, k);
      const share = weight * Math.abs(determinant(jacobianOf(tangents), tangents.length));
      sum += share * Math.abs(field.of(...field.sample(view, k)));
      measure += share;
    });
  }
  return sum / measure;
}

/**
 * The mean magnitude of what a correction does to the field at fixed places, as a gradient: its
 * product with the correction is that mean. Inside an element the state changes by Δu − ∇u·Δx. Where
 * a face moves, the field changes by the face's jump over the strip that it sweeps.
 */
export function fieldChangeGradient({ raised, change, stateUnits }: Correction): Displacement {
  const field = new FirstField(raised), gradient = zeroLike(raised);
  let measure = 0;
  for (const piece of field.pieces) {
    // The field's slopes by the state hardly vary within a piece, so one point gives them.
    const view = field.view(piece), [state, point] = field.sample(view, view.points.length >> 1);
    const byState = slopesOf((near) => [field.of(near, point)], state, stateUnits).map(([slope]) =>
      slope
    );
    view.points.forEach(({ weight, flow, mesh }, k) => {
      const n = flow.slopes.length, jacobian = jacobianOf(field.tangents(view, k));
      const share = weight * Math.abs(determinant(jacobian, n)), byPlace = new Array(n).fill(0);
      inverse(jacobian, n, inverted);
      for (let j = 0; j < n; j++) {
        const slope = view.flow.along(raised.values, flow.slopes[j], byState);
        for (let i = 0; i < n; i++) byPlace[i] -= inverted[i * n + j] * slope;
      }
      const sign = Math.sign(
        view.flow.along(change.flow, flow.values, byState) +
          view.mesh.along(change.mesh, mesh.values, byPlace),
      );
      view.flow.spread(gradient.flow, flow.values, byState, sign * share);
      view.mesh.spread(gradient.mesh, mesh.values, byPlace, sign * share);
      measure += share;
    });
  }
  for (const border of bordersOf(raised.mesh, field.pieces)) {
    const [near, far] = border.map((side) => field.view(side));
    near.points.forEach(({ weight, flow, mesh }, k) => {
      const [state, point] = field.sample(near, k), normal = normalTo(field.tangents(near, k));
      const beyond = far.flow.interpolate(raised.values, flow.values);
      const jump = Math.abs(field.of(state, point) - field.of(beyond, point));
      const sign = Math.sign(near.mesh.along(change.mesh, mesh.values, normal));
      near.mesh.spread(gradient.mesh, mesh.values, normal, sign * weight * jump);
    });
  }
  const mean = zeroLike(raised);
  addScaled(mean.flow, 1 / measure, gradient.flow);
  addScaled(mean.mesh, 1 / measure, gradient.mesh);
  return mean;
}
