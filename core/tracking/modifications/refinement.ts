/**
 * Moves elements to where they are needed: splits edges where the enriched residual is largest, and
 * makes room by collapsing edges where the flow is uniform. The paper does neither.
 */
import { largest, oneNorm, rowDistance } from "../../linalg/vector.ts";
import { borrowCoordinates, simplexEdges } from "../../mesh/geometry.ts";
import { simplexQuality } from "../../mesh/quality.ts";
import { power } from "../../portable_math.ts";
import {
  componentCount,
  editIterate,
  elementValues,
  type Iterate,
  type IterateCell,
  type IterateEditor,
  rebase,
} from "../iterate.ts";

/** An element is worth splitting if it promises this share of the best, and this multiple of the mean. */
const SHARE_OF_BEST = 0.15, MULTIPLE_OF_MEAN = 2;
/** Every edge counts as having this share of the largest change, so that long ones are split too. */
const LEAST_CHANGE = 0.2;
/** An element's promise is a geometric mean of its residual and, by this weight, its best edge's worth. */
const WEIGHT_OF_EDGE = 0.25;
/** The flow around a vertex is uniform if the scaled state varies by less than this. */
const UNIFORM = 1e-3;
/** Coarsening leaves no element worse than this, by dimension. */
const COARSE_QUALITY = [0, 0, 0.45, 0.3];

/**
 * The edge of an element that is most worth splitting: a long one along which the solution changes
 * much. In a fan this adds a ray, and across a smeared shock it adds a vertex on the shock.
 */
function edgeToSplit(
  iterate: Iterate,
  coordinates: Float64Array,
  values: Float64Array,
): { ends: [number, number]; worth: number; longest: number } {
  const m = componentCount(iterate);
  const edges = simplexEdges(coordinates, iterate.mesh.dimension), longest = edges.at(-1)!.length;
  const changes = edges.map(({ ends: [a, b] }) =>
    iterate.degree === 0 ? 1 : rowDistance(values, a, b, m)
  );
  const least = LEAST_CHANGE * Math.max(...changes) + 1e-9;
  const worths = edges.map(({ length }, k) =>
    length * Math.sqrt(length / longest) * (changes[k] + least)
  );
  const worth = Math.max(...worths);
  return { ends: edges[Math.max(0, worths.lastIndexOf(worth))].ends, worth, longest };
}

/**
 * The elements worth splitting, best first. A residual where the solution is flat has only been
 * carried there from elsewhere, and counts for less.
 */
export function elementsToSplit(
  iterate: Iterate,
  errors: Float64Array,
  emphasis?: Float64Array,
): number[] {
  const d = iterate.mesh.dimension;
  const gains = errors.map((error, element) => {
    const coordinates = borrowCoordinates(iterate.mesh, element);
    const { worth, longest } = edgeToSplit(iterate, coordinates, elementValues(iterate, element));
    // R grows with the area of the faces. Unless that is taken out, large tetrahedra get every split.
    const residual = d === 3 ? error / longest ** 2 : error;
    const gain = power(residual, 1 - WEIGHT_OF_EDGE) * power(worth, WEIGHT_OF_EDGE);
    return gain * (emphasis?.[element] ?? 1);
  });
  const least = Math.max(
    SHARE_OF_BEST * largest(gains),
    MULTIPLE_OF_MEAN * oneNorm(gains) / gains.length,
  );
  return [...gains.keys()].filter((element) => gains[element] > least).sort((a, b) =>
    gains[b] - gains[a]
  );
}

/** Removes a vertex from uniform flow, if that leaves good elements. */
function coarsenAt(
  editor: IterateEditor,
  m: number,
  cell: IterateCell,
  tolerance: number,
): boolean {
  const { dimension: d, degree: q } = editor.mesh, state = cell.data.values;
  const isUniform = ({ data }: IterateCell): boolean =>
    data.values.every((value, at) => Math.abs(value - state[at % m]) < tolerance);
  if (!isUniform(cell)) return false;
  const [a, b] = simplexEdges(cell.coordinates, d)[0].ends.map((k) => cell.vertices[k]);
  return [[a, b], [b, a]].some(([vertex, kept]) => {
    const mark = editor.mark();
    if (!editor.star(vertex).every(isUniform) || !editor.collapse(vertex, kept)) return false;
    const { added } = editor.changesSince(mark);
    if (added.every(({ coordinates }) => simplexQuality(coordinates, d, q) > COARSE_QUALITY[d])) {
      return true;
    }
    editor.undo(mark);
    return false;
  });
}

/**
 * Halves an edge of each of the elements in turn, until `most` elements have been made or no more
 * fit within `limit`. `coarsen` lets it make room. A far field is nearly uniform, yet its elements
 * are needed: where `emphasis` is small, the flow must be that much more uniform.
 */
export function splitElements(
  iterate: Iterate,
  elements: number[],
  { most, limit, coarsen, emphasis }: {
    most: number;
    limit: number;
    coarsen: boolean;
    emphasis?: Float64Array;
  },
): { iterate: Iterate; splits: number; collapses: number } {
  let splits = 0, collapses = 0, made = 0, enlarged: boolean[] = [];
  const edited = editIterate(iterate, (editor) => {
    const cells = [...editor.cells], d = iterate.mesh.dimension, m = componentCount(iterate);
    const shortest = new Map(
      cells.map((cell) => [cell, simplexEdges(cell.coordinates, d)[0].length]),
    );
    const tolerances = new Map(cells.map((cell, k) => [cell, UNIFORM * (emphasis?.[k] ?? 1)]));
    // Candidates for coarsening, the one with the shortest edge last.
    const spare = coarsen ? cells.toSorted((a, b) => shortest.get(b)! - shortest.get(a)!) : [];
    for (const cell of elements.map((element) => cells[element])) {
      if (!editor.cells.has(cell) || made >= most) continue;
      const edge = edgeToSplit(iterate, cell.coordinates, cell.data.values).ends.map((k) =>
        cell.vertices[k]
      );
      const isFull = (): boolean => editor.cells.size + editor.star(...edge).length > limit;
      while (isFull() && spare.length > 0) {
        const other = spare.pop()!;
        if (editor.cells.has(other) && coarsenAt(editor, m, other, tolerances.get(other)!)) {
          collapses++;
        }
      }
      const count = editor.star(...edge).length;
      if (count === 0 || isFull() || editor.split(edge, [0.5, 0.5]) === undefined) continue;
      splits++;
      made += count;
    }
    // A collapse hands an element's data on to what it becomes; a split makes new data.
    const before = new Map(cells.map((cell) => [cell.data, cell]));
    enlarged = [...editor.cells].map((cell) => (before.get(cell.data) ?? cell) !== cell);
    return splits + collapses;
  });
  return {
    iterate: edited.changes > 0 ? rebase(edited.iterate, enlarged) : iterate,
    splits,
    collapses,
  };
}
