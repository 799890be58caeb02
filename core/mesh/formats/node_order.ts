/**
 * The order in which Gmsh and VTK list the nodes of a high-order simplex: vertices, edges, faces,
 * then the inside, each face and the inside being a smaller simplex listed in the same way. The
 * two differ only in how they go round a tetrahedron's edges and faces.
 */

/** A tetrahedron's edges and faces, as lists of its vertices. */
export type TetrahedronParts = readonly (readonly number[])[];

// deno-fmt-ignore
export const GMSH_PARTS: TetrahedronParts = [
  [0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1],
  [0, 2, 1], [0, 1, 3], [0, 3, 2], [3, 1, 2],
];

// deno-fmt-ignore
export const VTK_PARTS: TetrahedronParts = [
  [0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3],
  [0, 1, 3], [2, 3, 1], [0, 3, 2], [0, 2, 1],
];

const TRIANGLE_EDGES = [[0, 1], [1, 2], [2, 0]];

/** The multi-indices (as in `lagrangeBasis`) of a simplex's nodes, in the file's order. */
export function simplexNodeOrder(
  dimension: number,
  degree: number,
  tetrahedron: TetrahedronParts,
): number[][] {
  const vertices = Array.from({ length: dimension + 1 }, (_, k) => k);
  if (degree <= 0) return degree < 0 ? [] : [vertices.map(() => 0)];
  const inside = (part: readonly number[]): number[][] => {
    const rest = degree - part.length;
    const inner = part.length === 2
      ? Array.from({ length: rest + 1 }, (_, k) => [rest - k, k])
      : simplexNodeOrder(part.length - 1, rest, tetrahedron);
    return inner.map((index) =>
      vertices.map((vertex) => part.includes(vertex) ? index[part.indexOf(vertex)] + 1 : 0)
    );
  };
  const parts = dimension === 3 ? tetrahedron : dimension === 2 ? TRIANGLE_EDGES : [];
  return [
    ...vertices.map((vertex) => vertices.map((k) => k === vertex ? degree : 0)),
    ...(dimension === 0 ? [] : [...parts, vertices].flatMap(inside)),
  ];
}

/** The grid places (i, j) of a Gmsh quadrilateral's nodes: corners, edges, then the inside. */
export function quadrilateralNodeOrder(degree: number): number[][] {
  if (degree <= 0) return degree < 0 ? [] : [[0, 0]];
  const corners = [[0, 0], [degree, 0], [degree, degree], [0, degree]];
  const onEdges = corners.flatMap((from, k) =>
    Array.from(
      { length: degree - 1 },
      (_, n) => from.map((x, axis) => x + (n + 1) * (corners[(k + 1) % 4][axis] - x) / degree),
    )
  );
  const inside = quadrilateralNodeOrder(degree - 2).map(([i, j]) => [i + 1, j + 1]);
  return [...corners, ...onEdges, ...inside];
}
