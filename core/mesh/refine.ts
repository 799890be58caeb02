/** Uniform refinement of a curved mesh: each element is cut into 2, 4 or 8 at its edges' middles. */
import { faceVertices, lagrangeBasis } from "../element/basis.ts";
import { combine, distance } from "../linalg/vector.ts";
import { memoize } from "../memoize.ts";
import { borrowCoordinates, determinantRange, mapPoint } from "./geometry.ts";
import { checkElementCount } from "./limits.ts";
import { elementCount, elementNodes, INTERIOR, type Mesh } from "./mesh.ts";
import { snapToCurvedPatches } from "./patch_nodes.ts";
import { positivelyOriented } from "./points.ts";
import { isCurved } from "./shape.ts";
import { nodeKey, weldMesh } from "./weld.ts";

/** The node of the quadratic simplex that lies midway between two vertices, or on one. */
function middle(dimension: number, a: number, b: number): number {
  const index = Array.from({ length: dimension + 1 }, (_, k) => Number(k === a) + Number(k === b));
  return lagrangeBasis(dimension, 2).nodeAt(index);
}

/** The three diagonals of a tetrahedron's inner octahedron join the middles of ab and cd. */
const DIAGONALS = [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]];

function innerChildren(dimension: number, diagonal: number): number[][] {
  if (dimension === 1) return [];
  if (dimension === 2) return [[middle(2, 0, 1), middle(2, 1, 2), middle(2, 0, 2)]];
  const [a, b, c, d] = DIAGONALS[diagonal];
  const ring = [middle(3, a, c), middle(3, c, b), middle(3, b, d), middle(3, d, a)];
  return ring.map((node, k) => [middle(3, a, b), middle(3, c, d), node, ring[(k + 1) % 4]]);
}

/** The children's vertices, as nodes of the quadratic simplex. */
const childVertices = memoize((dimension: number, diagonal: number): number[][] => {
  const vertices = Array.from({ length: dimension + 1 }, (_, k) => k);
  const atCorners = vertices.map((corner) => vertices.map((k) => middle(dimension, corner, k)));
  return [...atCorners, ...innerChildren(dimension, diagonal)]
    .map((child) => positivelyOriented(child, lagrangeBasis(dimension, 2).points));
});

/** The parent's shape functions at each node of each child, at [child][node]. */
const childWeights = memoize((dimension: number, diagonal: number, degree: number) => {
  const basis = lagrangeBasis(dimension, degree), { points } = lagrangeBasis(dimension, 2);
  return childVertices(dimension, diagonal).map((child) => {
    const corners = child.flatMap((node) => points[node]);
    return basis.points.map((point) =>
      basis.values(combine(corners, lagrangeBasis(dimension, 1).values(point), dimension))
    );
  });
});

/** The shortest diagonal keeps tetrahedra from flattening as refinement repeats (Zhang, 1995). */
function shortestDiagonal(mesh: Mesh, element: number): number {
  if (mesh.dimension < 3) return 0;
  const at = (a: number, b: number): number[] =>
    mapPoint(mesh, element, lagrangeBasis(3, 2).points[middle(3, a, b)]);
  const lengths = DIAGONALS.map(([a, b, c, d]) => distance(at(a, b), at(c, d)));
  return lengths.findIndex((length) => length <= (1 + 1e-9) * Math.min(...lengths));
}

/**
 * How an element's polynomials of a given degree pass to its children: at [child][node], the
 * weights of the parent's nodal values.
 */
export function refinementWeights(mesh: Mesh, element: number, degree: number): Float64Array[][] {
  return childWeights(mesh.dimension, shortestDiagonal(mesh, element), degree);
}

/** The patches of a child's faces: those of the parent's faces on which they lie. */
function childFacePatches(mesh: Mesh, element: number, child: number[]): number[] {
  const d = mesh.dimension, { indices } = lagrangeBasis(d, 2);
  return child.map((_, face) => {
    const corners = faceVertices(d, face).map((k) => indices[child[k]]);
    const parentFace = child.findIndex((_, f) => corners.every((index) => index[f] === 0));
    return parentFace < 0 ? INTERIOR : mesh.facePatches[element * (d + 1) + parentFace];
  });
}

/** Snaps nodes to curved patches, except where that would turn a thin element inside out. */
function snapWhereValid(mesh: Mesh): void {
  if (!mesh.patches.some((patch) => isCurved(patch.shape))) return;
  const unsnapped = mesh.nodes.slice(), d = mesh.dimension;
  snapToCurvedPatches(mesh);
  const moved = (node: number): boolean =>
    mesh.nodes.subarray(node * d, (node + 1) * d).some((x, k) => x !== unsnapped[node * d + k]);
  for (let undone = true; undone;) {
    undone = false;
    for (let element = 0; element < elementCount(mesh); element++) {
      const nodes = elementNodes(mesh, element);
      if (!nodes.some(moved) || determinantRange(mesh, element)[0] > 0) continue;
      for (const node of nodes) {
        mesh.nodes.set(unsnapped.subarray(node * d, (node + 1) * d), node * d);
      }
      undone = true;
    }
  }
}

/**
 * The children of element e are elements e·2^dimension onwards. They follow its polynomial map
 * exactly, except that nodes on a curved patch move onto its true shape.
 */
export function refineMesh(mesh: Mesh): Mesh {
  const d = mesh.dimension, litter = 2 ** d, { indices } = lagrangeBasis(d, 2);
  checkElementCount(elementCount(mesh) * litter, "refining the mesh");
  const diagonals = Array.from({ length: elementCount(mesh) }, (_, e) => shortestDiagonal(mesh, e));
  const numbers = new Map<string, number>();
  const cells: number[][] = [], facePatches: number[] = [];
  diagonals.forEach((diagonal, element) => {
    const vertices = indices.map((index) => {
      const key = nodeKey(elementNodes(mesh, element), index);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key)!;
    });
    for (const child of childVertices(d, diagonal)) {
      cells.push(child.map((node) => vertices[node]));
      facePatches.push(...childFacePatches(mesh, element, child));
    }
  });
  const frame = { ...mesh, facePatches: Int32Array.from(facePatches) };
  const refined = weldMesh(frame, cells, (cell, node) => {
    const parent = Math.floor(cell / litter);
    const weights = childWeights(d, diagonals[parent], mesh.degree)[cell % litter][node];
    return combine(borrowCoordinates(mesh, parent), weights, d);
  });
  snapWhereValid(refined);
  return refined;
}
