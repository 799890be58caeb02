/**
 * Which elements meet across which faces. A *side* is a face as one of its elements sees it, and
 * has the number element * (dimension + 1) + face.
 */
import { faceVertices, subsimplexNodes } from "../element/basis.ts";
import { elementCount, elementNodes, INTERIOR, type Mesh, nodeCount, nodePoint } from "./mesh.ts";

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
  for (let side = 0; side < mesh.facePatches.length; side++) {
    const patch = mesh.facePatches[side];
    if (patch !== INTERIOR) sides.push({ ...sideAt(mesh, side), patch });
  }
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

/** The coordinates of the sides' nodes, one node after another. */
export function sideCoordinates(mesh: Mesh, sides: Side[]): number[] {
  return sides.flatMap((side) => sideNodes(mesh, side)).flatMap((node) => nodePoint(mesh, node));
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
  // Each side waits for its match in a list at its lowest vertex, under its other vertices.
  const count = nodeCount(mesh), size = mesh.elements.length / elementCount(mesh);
  const first = new Int32Array(count).fill(-1), next = new Int32Array(neighbours.length);
  const keys = new Float64Array(neighbours.length);
  for (let side = 0; side < neighbours.length; side++) {
    const face = side % faces, at = (side - face) / faces * size;
    let lowest = count, highest = 0, sum = 0;
    for (let k = 0; k < faces; k++) {
      if (k === face) continue;
      const vertex = mesh.elements[at + k];
      lowest = Math.min(lowest, vertex), highest = Math.max(highest, vertex), sum += vertex;
    }
    keys[side] = sum * count + highest;
    let other = first[lowest];
    while (other >= 0 && (keys[other] !== keys[side] || neighbours[other] >= 0)) {
      other = next[other];
    }
    if (other >= 0) neighbours[side] = other, neighbours[other] = side;
    else next[side] = first[lowest], first[lowest] = side;
  }
  return neighbours;
}
