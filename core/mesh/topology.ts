/** Which elements meet across which faces. */
import { faceVertices } from "../element/basis.ts";
import { elementCount, elementNodes, type Mesh } from "./mesh.ts";

/** A name for a set of vertices that does not depend on their order. */
export function simplexKey(vertices: readonly number[]): string {
  return vertices.toSorted((a, b) => a - b).join();
}

/**
 * For each face, at [element * (dimension + 1) + face], the same face as its other element numbers
 * it; −1 on the boundary.
 */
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
