/** Builds a mesh of any degree from cells that are known by their vertices. */
import { faceVertices, lagrangeBasis, subsimplexNodes } from "../element/basis.ts";
import { combine, elementCoordinates } from "./geometry.ts";
import {
  elementCount,
  elementNodes,
  INTERIOR,
  type Mesh,
  nodeCount,
  nodePoint,
  type Patch,
} from "./mesh.ts";
import { projectOntoShapes } from "./shape.ts";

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

/** The patches on which each node lies. */
export function nodePatches(mesh: Mesh): Patch[][] {
  const { dimension, degree } = mesh;
  const found = Array.from({ length: nodeCount(mesh) }, (): Patch[] => []);
  mesh.facePatches.forEach((number, side) => {
    if (number === INTERIOR) return;
    const nodes = elementNodes(mesh, Math.floor(side / (dimension + 1)));
    const vertices = faceVertices(dimension, side % (dimension + 1));
    for (const k of subsimplexNodes(dimension, degree, ...vertices)) {
      const patch = mesh.patches[number];
      if (!found[nodes[k]].includes(patch)) found[nodes[k]].push(patch);
    }
  });
  return found;
}

/** Moves the nodes of curved patches onto their true shapes, in place. */
export function snapToCurvedPatches(mesh: Mesh, patches: Patch[][] = nodePatches(mesh)): void {
  patches.forEach((around, node) => {
    if (!around.some((patch) => patch.shape.type === "sphere")) return;
    const shapes = around.map((patch) => patch.shape);
    mesh.nodes.set(projectOntoShapes(nodePoint(mesh, node), shapes), node * mesh.dimension);
  });
}

/** The same elements at another geometric degree, with curved patches on their true shapes. */
export function withDegree(mesh: Mesh, degree: number): Mesh {
  if (degree === mesh.degree) return mesh;
  const d = mesh.dimension;
  const weights = lagrangeBasis(d, degree).points.map(lagrangeBasis(d, mesh.degree).values);
  const changed = weldMesh(
    { ...mesh, degree },
    Array.from({ length: elementCount(mesh) }, (_, element) => elementNodes(mesh, element)),
    (element, node) => combine(elementCoordinates(mesh, element), weights[node], d),
  );
  snapToCurvedPatches(changed);
  return changed;
}
