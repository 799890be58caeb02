/** The faces of a mesh, with the nodes that each side has on them. */
import { faceVertices, subsimplexNodes } from "../element/basis.ts";
import { type Mesh, nodesPerElement } from "../mesh/mesh.ts";
import { faceNeighbours, sideAt } from "../mesh/topology.ts";

export interface FaceSide {
  element: number;
  /** Local vertices of the element, in the order that both sides share. */
  vertices: readonly number[];
}

export interface Face {
  /** The inner side, and the outer one unless this is a boundary. */
  sides: FaceSide[];
  /** The face's number within the inner element. */
  local: number;
  /** +1 if that vertex order gives the inner element's outward normal, else −1. */
  orientation: number;
  patch: number;
}

/** Every face, once. */
export function listFaces(mesh: Mesh): Face[] {
  const d = mesh.dimension, faces: Face[] = [];
  const neighbours = faceNeighbours(mesh), { elements } = mesh, size = nodesPerElement(mesh);
  for (let side = 0; side < neighbours.length; side++) {
    const other = neighbours[side];
    if (other >= 0 && other < side) continue;
    const { element, face: local } = sideAt(mesh, side);
    const sides: FaceSide[] = [{ element, vertices: faceVertices(d, local) }];
    if (other >= 0) {
      const beyond = sideAt(mesh, other).element, far = beyond * size;
      const vertices = sides[0].vertices.map((k) =>
        elements.indexOf(elements[element * size + k], far) - far
      );
      sides.push({ element: beyond, vertices });
    }
    faces.push({ sides, local, orientation: local % 2 ? -1 : 1, patch: mesh.facePatches[side] });
  }
  return faces;
}

const unknownLists = new Map<number, Int32Array>();

/** Where a face's unknowns stand among its element's, for `width` unknowns a node. */
export function faceUnknowns(side: FaceSide, degree: number, width: number): Int32Array {
  const d = side.vertices.length;
  // The arguments as the digits of one number: `memoize` would build a string for every face.
  const key = side.vertices.reduce((code, k) => code * 4 + k, 1) + 256 * (width + 16 * degree);
  let list = unknownLists.get(key);
  if (!list) {
    const nodes = [...subsimplexNodes(d, degree, ...side.vertices)];
    list = Int32Array.from(
      nodes.flatMap((node) => Array.from({ length: width }, (_, k) => node * width + k)),
    );
    unknownLists.set(key, list);
  }
  return list;
}
