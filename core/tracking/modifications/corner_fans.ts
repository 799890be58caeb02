/**
 * Gives a blunt corner a fan of small elements. Gas that turns such a corner expands almost to a vacuum.
 * A few large elements make entropy there, which then runs along the wall and stalls behind a shock.
 * R hardly shows it, so refinement never finds the place.
 */
import type { Model } from "../../dg/model.ts";
import { distance, dot } from "../../linalg/vector.ts";
import { nodeCount, nodePoint } from "../../mesh/mesh.ts";
import { subtract } from "../../mesh/points.ts";
import { editIterate, elementValues, type Iterate, type IterateEditor } from "../iterate.ts";
import { cosineBetween, SHARP, type WallCorner, wallCorners } from "./wall_corners.ts";

/** A blunt corner turns the wall by over 60°. */
const BLUNT = -0.5;
/** The cosine of the widest angle that an element of the fan may have at the corner: 20°. */
const WIDEST = 0.94;
/** The edges at the corner are then cut so many times, each to this share of its length. */
const RINGS = 2, RING_RATIO = 0.35;

/** The chord of the wall along which the gas arrives, which is where it is slower. */
function upstreamWall({ law, streamAt }: Model, iterate: Iterate, { faces }: WallCorner): number[] {
  const [first, second] = faces.map(({ element }) =>
    streamAt!(elementValues(iterate, element).subarray(0, law.components))[0]
  );
  return faces[first < second ? 0 : 1].chord;
}

/** Halves the wide elements past the normal to the upstream wall, where a sonic stream starts to turn. */
function addRays(editor: IterateEditor, vertex: number, upstream: number[]): number {
  const ray = (other: number): number[] =>
    subtract(nodePoint(editor.mesh, other), nodePoint(editor.mesh, vertex));
  return editor.star(vertex)
    .map(({ vertices }) => vertices.filter((other) => other !== vertex))
    .filter((edge) => {
      if (edge.some((end) => end >= nodeCount(editor.mesh))) return false;
      const [a, b] = edge.map(ray), isPast = dot(a, upstream) < 0 || dot(b, upstream) < 0;
      return isPast && cosineBetween(a, b) < WIDEST && editor.split(edge, [0.5, 0.5]) !== undefined;
    }).length;
}

function addRing(editor: IterateEditor, vertex: number): number {
  return editor.neighbours(vertex).filter((other) =>
    editor.split([vertex, other], [1 - RING_RATIO, RING_RATIO]) !== undefined
  ).length;
}

/** For a steady flow of a fluid. The iterate remembers the corners, since R must count more near them. */
export function fanCorners(model: Model, given: Iterate): { iterate: Iterate; splits: number } {
  const corners = wallCorners(model, given.mesh)
    .filter(({ cosine }) => cosine > BLUNT && cosine <= SHARP)
    .map((corner) => ({
      point: [...nodePoint(given.mesh, corner.vertex)],
      upstream: upstreamWall(model, given, corner),
    }));
  if (corners.length === 0) return { iterate: given, splits: 0 };
  let iterate: Iterate = { ...given, corners: corners.map(({ point }) => point) }, splits = 0;
  for (const { point, upstream } of corners) {
    // An edit renumbers the nodes.
    const edit = (change: (editor: IterateEditor, vertex: number) => number): number => {
      const { mesh } = iterate;
      const vertex = mesh.elements.find((node) => distance(nodePoint(mesh, node), point) === 0)!;
      const edited = editIterate(iterate, (editor) => change(editor, vertex));
      iterate = edited.iterate;
      splits += edited.changes;
      return edited.changes;
    };
    while (edit((editor, vertex) => addRays(editor, vertex, upstream)) > 0);
    for (let ring = 0; ring < RINGS; ring++) edit(addRing);
  }
  return { iterate, splits };
}
