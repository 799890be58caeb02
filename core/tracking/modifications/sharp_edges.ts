/**
 * Grades a plane mesh towards the sharp edges of its walls. A subsonic stream leaves such an edge by
 * the Kutta condition, which the few elements that touch it enforce. Their error changes the lift as
 * the square root of their size, and R hardly shows it.
 */
import type { Model } from "../../dg/model.ts";
import { groupBy } from "../../group_by.ts";
import { distance, dot } from "../../linalg/vector.ts";
import { type Mesh, nodeCount, nodePoint } from "../../mesh/mesh.ts";
import { subtract } from "../../mesh/points.ts";
import { boundarySides, sideVertices } from "../../mesh/topology.ts";
import { isWall } from "../../physics/laws.ts";
import { editIterate, type Iterate } from "../iterate.ts";

/** In the scaled problem. That is 1/20,000 of a body in a far field. */
const FINEST = 1e-5;
/** With fewer elements round it, a sharp vertex is a notch in the wall, and not an edge. */
const LEAST_FAN = 3;
/** The least cosine of a sharp angle, which leaves right angles out. */
const SHARP = 0.1;

/** The vertices at which two wall faces enclose a solid wedge of under a right angle. */
function sharpVertices({ problem: { law, boundaries } }: Model, mesh: Mesh): number[] {
  const ends = boundarySides(mesh)
    .filter(({ patch }) => isWall(law, boundaries[mesh.patches[patch].name]))
    .map((side) => sideVertices(mesh, side))
    .flatMap(([a, b]) => [{ vertex: a, other: b }, { vertex: b, other: a }]);
  return [...groupBy(ends, ({ vertex }) => vertex)].flatMap(([vertex, faces]) => {
    const [a, b] = faces.map(({ other }) =>
      subtract(nodePoint(mesh, other), nodePoint(mesh, vertex))
    );
    return b && dot(a, b) > SHARP * Math.sqrt(dot(a, a) * dot(b, b)) ? [vertex] : [];
  });
}

/** Halves the edges that meet at each sharp vertex, again and again. */
export function gradeSharpEdges(
  model: Model,
  given: Iterate,
): { iterate: Iterate; splits: number } {
  let iterate = given, splits = 0;
  for (let changes = 1; changes > 0 && given.mesh.dimension === 2; splits += changes) {
    const { mesh } = iterate;
    ({ iterate, changes } = editIterate(
      iterate,
      (editor) =>
        sharpVertices(model, mesh).flatMap((vertex) => {
          const fan = editor.star(vertex);
          const around = new Set(
            fan.length < LEAST_FAN ? [] : fan.flatMap(({ vertices }) => vertices),
          );
          return [...around].filter((other) =>
            other < nodeCount(mesh) &&
            distance(nodePoint(mesh, vertex), nodePoint(mesh, other)) > FINEST &&
            editor.split([vertex, other], [0.5, 0.5]) !== undefined
          );
        }).length,
    ));
  }
  return { iterate, splits };
}
