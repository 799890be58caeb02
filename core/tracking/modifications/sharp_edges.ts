/**
 * Grades a plane mesh towards the sharp edges of its walls. A subsonic stream leaves such an edge by
 * the Kutta condition, which the few elements that touch it enforce. Their error changes the lift as
 * the square root of their size, and R hardly shows it.
 */
import type { Model } from "../../dg/model.ts";
import { distance } from "../../linalg/vector.ts";
import { nodeCount, nodePoint } from "../../mesh/mesh.ts";
import { editIterate, type Iterate } from "../iterate.ts";
import { SHARP, wallCorners } from "./wall_corners.ts";

/**
 * In the scaled problem, or 5e-7 of a body in a far field. A hundred times more doubles the error
 * of a transonic lift. At a hundred times less the solve fails.
 */
const FINEST = 1e-7;

/** Halves the edges that meet at each sharp vertex, again and again. */
export function gradeSharpEdges(
  model: Model,
  given: Iterate,
): { iterate: Iterate; splits: number } {
  let iterate = given, splits = 0;
  for (let changes = 1; changes > 0; splits += changes) {
    const { mesh } = iterate;
    ({ iterate, changes } = editIterate(
      iterate,
      (editor) =>
        wallCorners(model, mesh).filter(({ cosine }) => cosine > SHARP).flatMap(({ vertex }) =>
          editor.neighbours(vertex).filter((other) =>
            other < nodeCount(mesh) &&
            distance(nodePoint(mesh, vertex), nodePoint(mesh, other)) > FINEST &&
            editor.split([vertex, other], [0.5, 0.5]) !== undefined
          )
        ).length,
    ));
  }
  return { iterate, splits };
}
