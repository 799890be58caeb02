/** Builds a mesh of any degree from cells that are known by their vertices. */
import { lagrangeBasis } from "../element/basis.ts";
import type { Mesh } from "./mesh.ts";

/** A name for a node that every cell around it agrees on: its vertices, with their weights. */
export function nodeKey(vertices: ArrayLike<number>, index: readonly number[]): string {
  const repeated: number[] = [];
  index.forEach((weight, k) => {
    for (let n = 0; n < weight; n++) repeated.push(vertices[k]);
  });
  return repeated.sort((a, b) => a - b).join();
}

/** The same, but a number for a vertex or the middle of an edge, which is much quicker. */
function keyMaker(index: readonly number[]): (vertices: ArrayLike<number>) => string | number {
  const [a, b = a, third] = [...index.keys()].filter((k) => index[k] > 0);
  if (third !== undefined || index[a] !== index[b]) return (vertices) => nodeKey(vertices, index);
  return (vertices) => {
    const greater = Math.max(vertices[a], vertices[b]);
    return greater * (greater + 1) / 2 + Math.min(vertices[a], vertices[b]);
  };
}

/**
 * Numbers the nodes of `cells` (vertex lists, positively oriented), so that neighbours share
 * theirs. `position` is asked once a node, with a cell that has it and its place in that cell.
 */
export function weldMesh(
  frame: Omit<Mesh, "nodes" | "elements">,
  cells: readonly ArrayLike<number>[],
  position: (cell: number, node: number) => ArrayLike<number>,
): Mesh {
  const { dimension, degree, facePatches, patches, pins } = frame;
  const { indices, size } = lagrangeBasis(dimension, degree);
  const numbers = new Map<string | number, number>(), coordinates: number[] = [];
  const elements = new Int32Array(cells.length * size), keys = indices.map(keyMaker);
  cells.forEach((vertices, cell) => {
    for (let node = 0; node < size; node++) {
      const key = keys[node](vertices);
      let number = numbers.get(key);
      if (number === undefined) {
        numbers.set(key, number = numbers.size);
        const point = position(cell, node);
        for (let axis = 0; axis < point.length; axis++) coordinates.push(point[axis]);
      }
      elements[cell * size + node] = number;
    }
  });
  const nodes = Float64Array.from(coordinates);
  return { dimension, degree, nodes, elements, facePatches, patches, pins };
}
