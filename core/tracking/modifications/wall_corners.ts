/** The vertices of a plane mesh at which a wall juts into the flow. */
import type { Model } from "../../dg/model.ts";
import { groupBy } from "../../group_by.ts";
import { dot } from "../../linalg/vector.ts";
import { elementNodes, type Mesh, nodePoint } from "../../mesh/mesh.ts";
import { subtract } from "../../mesh/points.ts";
import { boundarySides, sideVertices } from "../../mesh/topology.ts";
import { isWall } from "../../physics/laws.ts";

export interface WallCorner {
  vertex: number;
  /** The two wall faces: the element of each, and its chord from the corner. */
  faces: { element: number; chord: number[] }[];
  /** Of the solid wedge between them: 1 for a cusp, 0 for a right angle and −1 for a flat wall. */
  cosine: number;
}

/** A corner with a larger cosine is a sharp edge. That leaves right angles out. */
export const SHARP = 0.1;

export function cosineBetween(a: number[], b: number[]): number {
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

const cross = (a: number[], b: number[]): number => a[0] * b[1] - a[1] * b[0];

/** None unless the mesh is of triangles. */
export function wallCorners({ problem: { law, boundaries } }: Model, mesh: Mesh): WallCorner[] {
  if (mesh.dimension !== 2) return [];
  const ends = boundarySides(mesh)
    .filter(({ patch }) => isWall(law, boundaries[mesh.patches[patch].name]))
    .flatMap((side) => {
      const { element } = side, [a, b] = sideVertices(mesh, side);
      return [{ vertex: a, other: b, element }, { vertex: b, other: a, element }];
    });
  return [...groupBy(ends, ({ vertex }) => vertex)].flatMap(([vertex, sides]) => {
    if (sides.length !== 2) return [];
    const towards = (node: number): number[] =>
      subtract(nodePoint(mesh, node), nodePoint(mesh, vertex));
    const faces = sides.map(({ element, other }) => ({ element, chord: towards(other) }));
    const [a, b] = faces.map(({ chord }) => chord), [{ element, other }] = sides;
    const inFlow = elementNodes(mesh, element).find((node) => node !== vertex && node !== other)!;
    // In a notch, the second face is on the flow's side of the first.
    const juts = cross(a, b) * cross(a, towards(inFlow)) <= 0;
    return juts ? [{ vertex, faces, cosine: cosineBetween(a, b) }] : [];
  });
}
