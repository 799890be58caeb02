/** Splits the elements that cause the outputs' errors. */
import type { Flow } from "../dg/model.ts";
import { oneNorm } from "../linalg/vector.ts";
import { simplexEdges } from "../mesh/geometry.ts";
import { power } from "../portable_math.ts";
import {
  editIterate,
  type IterateCell,
  type IterateEditor,
  startIterate,
} from "../tracking/iterate.ts";

export interface RefinementGoal {
  /** The share of the summed errors that may remain. */
  remaining: number;
  /** Default: none. */
  minElements?: number;
  maxElements: number;
}

/** Halves a cell's longest edge, if it can. Returns each cell on that edge, with its two halves. */
function bisect(
  editor: IterateEditor,
  { vertices, coordinates }: IterateCell,
  maxElements: number,
): [IterateCell, IterateCell[]][] {
  const { ends } = simplexEdges(coordinates, editor.mesh.dimension).at(-1)!;
  const edge = ends.map((k) => vertices[k]), parents = editor.star(...edge);
  const fits = editor.cells.size + parents.length <= maxElements;
  const middle = fits ? editor.split(edge, [0.5, 0.5]) : undefined;
  if (middle === undefined) return [];
  return parents.map((parent) => [
    parent,
    editor.star(middle, ...parent.vertices.filter((vertex) => !edge.includes(vertex))),
  ]);
}

/**
 * Halves the elements with the largest `errors`, and then their halves, until the goal should be
 * met. An error is taken to fall as h^(p + 1). The flow must be scaled; its polynomials are kept.
 */
export function refineForOutputs(flow: Flow, errors: Float64Array, goal: RefinementGoal): Flow {
  const perHalf = power(2, -1 - (flow.degree + 1) / flow.mesh.dimension);
  return editIterate(startIterate(flow), (editor) => {
    const waiting = new Map([...editor.cells].map((cell, k) => [cell, errors[k]]));
    let surplus = (1 - goal.remaining) * oneNorm(errors);
    const isMet = (): boolean => surplus <= 0 && editor.cells.size >= (goal.minElements ?? 0);
    while (!isMet() && waiting.size > 0) {
      const ranked = [...waiting].sort(([, a], [, b]) => b - a), [[, worst]] = ranked;
      // No half of the worst cell is worse than any of these, so one pass can take them all.
      for (const [cell] of ranked.filter(([, error]) => error >= perHalf * worst)) {
        if (isMet() || !waiting.has(cell)) continue;
        for (const [parent, halves] of bisect(editor, cell, goal.maxElements)) {
          const error = waiting.get(parent) ?? 0;
          for (const half of halves) waiting.set(half, perHalf * error);
          waiting.delete(parent);
          surplus -= (1 - 2 * perHalf) * error;
        }
        waiting.delete(cell);
      }
    }
    return editor.cells.size - errors.length;
  }).iterate;
}
