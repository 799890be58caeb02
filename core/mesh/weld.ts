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
  const numbers = new Map<string, number>(), coordinates: number[] = [];
  const elements = new Int32Array(cells.length * size);
  cells.forEach((vertices, cell) =>
    indices.forEach((index, node) => {
      const key = nodeKey(vertices, index);
      if (!numbers.has(key)) {
        numbers.set(key, numbers.size);
        coordinates.push(...Array.from(position(cell, node)));
      }
      elements[cell * size + node] = numbers.get(key)!;
    })
  );
  const nodes = Float64Array.from(coordinates);
  return { dimension, degree, nodes, elements, facePatches, patches, pins };
}
