/** The elements of a mesh that is being edited. */
import { faceVertices, lagrangeBasis, subsimplexNodes } from "../../element/basis.ts";
import { combine } from "../../linalg/vector.ts";
import { power } from "../../portable_math.ts";
import { simplexDeterminantRange } from "../geometry.ts";
import { INTERIOR, type Mesh } from "../mesh.ts";
import { faceNormal } from "../points.ts";
import { type Contact, projectOntoShapes } from "../shape.ts";
import { nodeKey } from "../weld.ts";

/** An element that holds its own copy of its nodes. It never changes; an edit replaces it. */
export interface Cell<Data> {
  readonly vertices: readonly number[];
  readonly facePatches: readonly number[];
  readonly coordinates: Float64Array;
  readonly data: Data;
}

/** A valid cell's least det J is over this share of its greatest, and of its extent's measure. */
const LEAST_JACOBIAN_RATIO = 0.01, LEAST_FULLNESS = 1e-9;

/** A copy of one node's coordinates. */
export function cellNode({ vertices, coordinates }: Cell<unknown>, node: number): number[] {
  const d = vertices.length - 1, point: number[] = [];
  for (let axis = 0; axis < d; axis++) point.push(coordinates[node * d + axis]);
  return point;
}

export function isValidCell(
  { dimension: d, degree }: Mesh,
  { coordinates }: Cell<unknown>,
): boolean {
  const [least, greatest] = simplexDeterminantRange(coordinates, d, degree);
  const extent = Math.max(...coordinates.map((x, at) => Math.abs(x - coordinates[at % d])));
  return least > LEAST_JACOBIAN_RATIO * greatest && least > LEAST_FULLNESS * power(extent, d);
}

/** Puts new cells' boundary nodes beside `vertex` on their patches, except the `settled` ones. */
export function snapToPatches(
  { dimension: d, degree, patches }: Mesh,
  cells: Cell<unknown>[],
  vertex: number,
  settled?: Map<string, number[]>,
): void {
  const { indices } = lagrangeBasis(d, degree), onPatches = new Map<string, Map<number, Contact>>();
  for (const cell of cells) {
    cell.facePatches.forEach((patch, face) => {
      if (patch === INTERIOR) return;
      const outward = faceNormal(faceVertices(d, face).map((k) => cellNode(cell, k)), face);
      const contact = { shape: patches[patch].shape, outward };
      for (const k of subsimplexNodes(d, degree, ...faceVertices(d, face))) {
        const key = nodeKey(cell.vertices, indices[k]);
        if (indices[k][cell.vertices.indexOf(vertex)] === 0 || settled?.has(key)) continue;
        onPatches.set(key, (onPatches.get(key) ?? new Map<number, Contact>()).set(patch, contact));
      }
    });
  }
  if (onPatches.size === 0) return;
  for (const cell of cells) {
    indices.forEach((index, k) => {
      const found = onPatches.get(nodeKey(cell.vertices, index));
      if (!found) return;
      cell.coordinates.set(projectOntoShapes(cellNode(cell, k), [...found.values()]), k * d);
    });
  }
}

/** The nodes of a given degree of a child simplex, in its parent's reference coordinates. */
export function childPoints(corners: number[][], degree: number): number[][] {
  const d = corners.length - 1, linear = lagrangeBasis(d, 1), rows = corners.flat();
  return lagrangeBasis(d, degree).points.map((point) => combine(rows, linear.values(point), d));
}
