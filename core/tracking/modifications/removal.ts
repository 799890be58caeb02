/** Removes crushed elements by boundary-preserving, shock-aware edge collapse. */
import { lagrangeBasis } from "../../element/basis.ts";
import { dot, norm } from "../../linalg/vector.ts";
import {
  borrowCoordinates,
  determinantRanges,
  type Edge,
  simplexEdges,
  simplexMeasure,
} from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import {
  gradientsInFrame,
  inverseFrame,
  shapeSamples,
  simplexQuality,
} from "../../mesh/quality.ts";
import { editIterate, type Iterate, type IterateCell, type IterateEditor } from "../iterate.ts";
import type { SolverOptions } from "../options.ts";

type RemovalOptions = SolverOptions["collapse"];

/** A vertex counts in a flat element's degeneracy if its weight is this share of the largest. */
const INVOLVED = 0.2;
/** A removal may leave an element this much worse than the worst it took away, or this good. */
const WORSENING = 1, GOOD_QUALITY = 0.3;

/** An element in trouble is a sliver at this share of its reference volume; its removal may cost more. */
const SHRUNK = 0.5, FORCED_WORSENING = 0.5;
/** An edge is short below this share of the longest, and fairly short up to this times the shortest. */
const SHORT = 0.3, FAIRLY_SHORT = 1.5;
/** Neither of two vertices is the shock's if the lesser range is over this share of the greater. */
const LIKE_RANGES = 0.5;

function isCrushed(
  { dimension: d, degree: q }: Mesh,
  coordinates: Float64Array,
  reference: Float64Array,
  [least, greatest]: [number, number],
  options: RemovalOptions,
): boolean {
  const volume = simplexMeasure(coordinates, d, q), edges = simplexEdges(coordinates, d);
  return volume <= options.volumeRatio * Math.abs(simplexMeasure(reference, d, 1)) ||
    volume <= options.leastVolume ||
    edges[0].length <= options.edgeRatio * edges.at(-1)!.length ||
    least <= options.jacobianRatio * greatest ||
    simplexQuality(coordinates, d, q) <= options.leastQuality;
}

/** The range of the first conserved variable among the elements around a vertex. */
function rangeAt(editor: IterateEditor, degree: number, vertex: number): number {
  const nodes = lagrangeBasis(editor.mesh.dimension, degree).size;
  const values = editor.star(vertex).map(({ vertices, data: { values } }) =>
    values[degree === 0 ? 0 : vertices.indexOf(vertex) * values.length / nodes]
  );
  return Math.max(...values) - Math.min(...values);
}

/** Whether the edits since a mark left the mesh no worse than they found it. */
export function keepsQuality(editor: IterateEditor, mark: number, worsening = WORSENING): boolean {
  const { dimension: d, degree: q } = editor.mesh, { removed, added } = editor.changesSince(mark);
  const worst = (cells: IterateCell[]): number =>
    Math.min(...cells.map(({ coordinates }) => simplexQuality(coordinates, d, q)));
  return worst(added) > Math.min(GOOD_QUALITY, worsening * worst(removed));
}

/**
 * Merges two vertices, at the one with the wider range of values if the boundary allows, so that a
 * tracked shock stays where it is. The result is judged against the mesh at `mark`.
 */
function merge(
  editor: IterateEditor,
  degree: number,
  a: number,
  b: number,
  mark: number,
  worsening: number,
): boolean {
  const ranges = [rangeAt(editor, degree, a), rangeAt(editor, degree, b)];
  const [weak, strong] = ranges[0] < ranges[1] ? [a, b] : [b, a];
  const eitherWay = Math.min(...ranges) > LIKE_RANGES * Math.max(...ranges) ||
    !editor.mayRemove(weak, strong);
  for (const [vertex, kept] of eitherWay ? [[weak, strong], [strong, weak]] : [[weak, strong]]) {
    const before = editor.mark();
    if (editor.collapse(vertex, kept) && keepsQuality(editor, mark, worsening)) return true;
    editor.undo(before);
  }
  return false;
}

/**
 * Removes a flat element that has no short edge. Its vertices fall into two groups whose hulls
 * nearly meet (a Radon partition); a vertex is put at that place in each, and the two are merged.
 * For a triangle this flips the long edge, and it serves every kind of flat tetrahedron.
 */
function flip(
  editor: IterateEditor,
  degree: number,
  cell: IterateCell,
  worsening: number,
): boolean {
  const d = editor.mesh.dimension, frame = inverseFrame(cell.coordinates, d);
  const slopes = gradientsInFrame(shapeSamples(d, 1)[0], frame, d);
  const gradients = cell.vertices.map((_, k) => slopes.subarray(k * d, (k + 1) * d));
  const steepest = gradients.reduce((best, next) => norm(next) > norm(best) ? next : best);
  const weights = gradients.map((gradient) => dot(gradient, steepest));
  const mark = editor.mark();
  const [a, b] = [1, -1].map((sense) => {
    const signed = weights.map((weight) => sense * weight), greatest = Math.max(...signed);
    const group = [...signed.keys()].filter((k) => signed[k] > INVOLVED * greatest);
    if (group.length === 1) return cell.vertices[group[0]];
    const total = group.reduce((sum, k) => sum + signed[k], 0);
    return editor.split(group.map((k) => cell.vertices[k]), group.map((k) => signed[k] / total));
  });
  if (a !== undefined && b !== undefined && merge(editor, degree, a, b, mark, worsening)) {
    return true;
  }
  editor.undo(mark);
  return false;
}

/** Removes one element, if that does no harm: by a short edge, a flip, or a fairly short edge. */
export function removeCell(
  editor: IterateEditor,
  degree: number,
  cell: IterateCell,
  flips: boolean,
  worsening = WORSENING,
): boolean {
  const edges = simplexEdges(cell.coordinates, editor.mesh.dimension);
  const collapse = ({ ends: [a, b] }: Edge): boolean =>
    merge(editor, degree, cell.vertices[a], cell.vertices[b], editor.mark(), worsening);
  const isShort = ({ length }: Edge): boolean => length < SHORT * edges.at(-1)!.length;
  if (edges.filter(isShort).some(collapse)) return true;
  if (flips && edges.length > 1 && flip(editor, degree, cell, worsening)) return true;
  const others = edges.filter((edge) =>
    !isShort(edge) && edge.length <= FAIRLY_SHORT * edges[0].length
  );
  return others.some(collapse);
}

export function removeCrushed(
  iterate: Iterate,
  options: RemovalOptions,
): { iterate: Iterate; changes: number } {
  const { mesh, memory } = iterate, { dimension: d, degree: q } = mesh;
  const ranges = determinantRanges(mesh);
  const crushed = memory.flatMap(({ reference }, element) => {
    const coordinates = borrowCoordinates(mesh, element);
    if (!isCrushed(mesh, coordinates, reference, ranges[element], options)) return [];
    return [{ element, quality: simplexQuality(coordinates, d, q) }];
  }).sort((a, b) => a.quality - b.quality);
  if (crushed.length === 0) return { iterate, changes: 0 };
  return editIterate(iterate, (editor) => {
    const cells = [...editor.cells];
    return crushed.filter(({ element }) =>
      editor.cells.has(cells[element]) &&
      removeCell(editor, iterate.degree, cells[element], options.flips)
    ).length;
  });
}

/** Removes those of the elements that are thin or small, and says where the others now stand. */
export function removeSlivers(
  iterate: Iterate,
  elements: number[],
  flips: boolean,
): { iterate: Iterate; changes: number; remaining: number[] } {
  const { dimension: d, degree: q } = iterate.mesh;
  let remaining = elements;
  const edited = editIterate(iterate, (editor) => {
    const before = [...editor.cells], suspects = elements.map((element) => before[element]);
    const isSliver = ({ coordinates, data }: IterateCell): boolean =>
      simplexQuality(coordinates, d, q) < GOOD_QUALITY ||
      simplexMeasure(coordinates, d, q) < SHRUNK * simplexMeasure(data.memory.reference, d, 1);
    const removed = suspects.filter(isSliver)
      .filter((cell) =>
        editor.cells.has(cell) && removeCell(editor, iterate.degree, cell, flips, FORCED_WORSENING)
      );
    const places = new Map([...editor.cells].map((cell, place) => [cell, place]));
    if (removed.length > 0) remaining = suspects.flatMap((cell) => places.get(cell) ?? []);
    return removed.length;
  });
  return { ...edited, remaining };
}
