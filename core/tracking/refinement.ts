/** Splits edges where the enriched residual is largest, to give the optimiser faces to work with. */
import { simplexEdges } from "../mesh/geometry.ts";
import { editIterate, type Iterate } from "./iterate.ts";

/** Halves the longest edge of each of the elements in turn, until the mesh has `limit` elements. */
export function splitElements(
  iterate: Iterate,
  elements: number[],
  limit: number,
): { iterate: Iterate; changes: number } {
  return editIterate(iterate, (editor) => {
    const cells = [...editor.cells];
    return elements.map((element) => cells[element]).filter((cell) => {
      if (!editor.cells.has(cell)) return false;
      const { ends } = simplexEdges(cell.coordinates, iterate.mesh.dimension).at(-1)!;
      const edge = ends.map((k) => cell.vertices[k]);
      if (editor.cells.size + editor.star(...edge).length > limit) return false;
      return editor.split(edge, [0.5, 0.5]) !== undefined;
    }).length;
  });
}

/** The elements whose error is at least `share` of the largest, worst first. */
export function worstElements(errors: Float64Array, share: number): number[] {
  const order = [...errors.keys()].sort((a, b) => errors[b] - errors[a]);
  return order.filter((element) => errors[element] >= share * errors[order[0]]);
}
