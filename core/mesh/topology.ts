/**
 * Which elements meet across which faces. A *side* is a face as one of its elements sees it, and
 * has the number element * (dimension + 1) + face.
 */
import { faceVertices, subsimplexNodes } from "../element/basis.ts";
import { elementCount, elementNodes, INTERIOR, type Mesh } from "./mesh.ts";

export interface Side {
  element: number;
  /** The face lies opposite the element's vertex of this number. */
  face: number;
}

export function sideAt({ dimension }: Pick<Mesh, "dimension">, side: number): Side {
  return { element: Math.floor(side / (dimension + 1)), face: side % (dimension + 1) };
}

/** The sides that lie on the boundary, in order, each with the number of its patch. */
export function boundarySides(mesh: Mesh): (Side & { patch: number })[] {
  const sides: ReturnType<typeof boundarySides> = [];
  mesh.facePatches.forEach((patch, side) => {
    if (patch !== INTERIOR) sides.push({ ...sideAt(mesh, side), patch });
  });
  return sides;
}

/** The node numbers of a side's vertices. */
export function sideVertices(mesh: Mesh, { element, face }: Side): number[] {
  const nodes = elementNodes(mesh, element);
  return faceVertices(mesh.dimension, face).map((k) => nodes[k]);
}

/** The node numbers of all of a side's nodes, the vertices first. */
export function sideNodes(mesh: Mesh, { element, face }: Side): number[] {
  const { dimension, degree } = mesh, nodes = elementNodes(mesh, element);
  const local = subsimplexNodes(dimension, degree, ...faceVertices(dimension, face));
  return Array.from(local, (k) => nodes[k]);
}

/** The ridges of a face with these vertices: its edges in 3D, its ends in 2D, and none in 1D. */
export function ridgesOf(vertices: number[]): number[][] {
  return vertices.length < 2 ? [] : vertices.map((_, k) => vertices.toSpliced(k, 1));
}

/** The `simplexKey` of every ridge on the boundary. */
export function boundaryRidges(mesh: Mesh): Set<string> {
  const ridges = boundarySides(mesh).flatMap((side) => ridgesOf(sideVertices(mesh, side)));
  return new Set(ridges.map(simplexKey));
}

/** A name for a set of vertices that does not depend on their order. */
export function simplexKey(vertices: readonly number[]): string {
  return vertices.toSorted((a, b) => a - b).join();
}

/** For each side, the other side of its face; −1 on the boundary. */
export function faceNeighbours(mesh: Mesh): Int32Array {
  const faces = mesh.dimension + 1;
  const neighbours = new Int32Array(mesh.facePatches.length).fill(-1);
  const unmatched = new Map<string, number>();
  for (let element = 0; element < elementCount(mesh); element++) {
    const nodes = elementNodes(mesh, element);
    for (let face = 0; face < faces; face++) {
      const key = simplexKey(faceVertices(mesh.dimension, face).map((k) => nodes[k]));
      const side = element * faces + face, other = unmatched.get(key);
      if (other === undefined) unmatched.set(key, side);
      else {
        neighbours[side] = other;
        neighbours[other] = side;
        unmatched.delete(key);
      }
    }
  }
  return neighbours;
}
