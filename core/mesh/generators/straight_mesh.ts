/** Straight-sided meshes from lists of vertices and simplices. */
import { INTERIOR, type Mesh, type Patch } from "../mesh.ts";
import { positivelyOriented } from "../points.ts";
import { faceNeighbours, sideAt, sideVertices } from "../topology.ts";

/** A mesh of degree 1. `patchOf` is given the vertices of each boundary face. */
export function straightMesh(
  points: number[][],
  simplices: number[][],
  patches: Patch[],
  patchOf: (vertices: number[]) => number,
): Mesh {
  const dimension = points[0].length;
  const oriented = simplices.map((simplex) => positivelyOriented(simplex, points));
  const mesh: Mesh = {
    dimension,
    degree: 1,
    nodes: Float64Array.from(points.flat()),
    elements: Int32Array.from(oriented.flat()),
    facePatches: new Int32Array(oriented.length * (dimension + 1)).fill(INTERIOR),
    patches,
    pins: [],
  };
  faceNeighbours(mesh).forEach((neighbour, side) => {
    if (neighbour < 0) mesh.facePatches[side] = patchOf(sideVertices(mesh, sideAt(mesh, side)));
  });
  return mesh;
}

/** For each vertex, the simplices that have it. */
export function vertexStars(vertexCount: number, simplices: number[][]): number[][][] {
  const stars = Array.from({ length: vertexCount }, (): number[][] => []);
  for (const simplex of simplices) for (const vertex of simplex) stars[vertex].push(simplex);
  return stars;
}
