/** Cuts triangles in two. The halves hold the very same flow, and a wave that is cut stays a wave. */
import { lagrangeBasis } from "../../element/basis.ts";
import { combine, distance, largest } from "../../linalg/vector.ts";
import { elementMeasure } from "../../mesh/geometry.ts";
import { simplexKey } from "../../mesh/topology.ts";
import { interpolated, stateIn } from "../cell_values.ts";
import { between } from "../riemann/waves.ts";
import type { Setting } from "../setting.ts";
import type { Patchwork, Piece } from "./patchwork.ts";
import { edgesOf } from "./sketch.ts";

/** A triangle that is too low to be cut is cut all the same if it is this many times longer, and not in a layer. */
const SLIVER = 4;
const CORNERS = [[0, 0], [1, 0], [0, 1]];

/** A triangle's longest edge, with its length, and the triangle's height above it. */
function longestEdge(
  work: Patchwork,
  { corners }: Piece,
): { ends: number[]; length: number; height: number } {
  const edges = edgesOf(corners);
  const lengths = edges.map(([a, b]) => distance(work.points[a], work.points[b]));
  const length = largest(lengths), area = elementMeasure(work.meshOf([corners]), 0);
  return { ends: edges[lengths.indexOf(length)], length, height: 2 * area / length };
}

/** A cut for the sake of the flow `isSpare`. Any other makes up for stretching, and is there to stay. */
function cutEdge(setting: Setting, work: Patchwork, ends: number[], isSpare: boolean): void {
  const { middle: cut, patch, wave } = work.edge(ends);
  if (isSpare) work.spare.add(cut);
  for (const piece of work.around(...ends)) {
    const { corners, values, firstArea } = piece, nodes = work.nodesOf(corners);
    const atCut = between(
      CORNERS[corners.indexOf(ends[0])],
      CORNERS[corners.indexOf(ends[1])],
      0.5,
    );
    corners.forEach((corner, k) => {
      const key = simplexKey([corner, cut]);
      if (work.edges.has(key)) return; // The piece across the edge has made it.
      const shapes = lagrangeBasis(2, 2).values(between(CORNERS[k], atCut, 0.5));
      const [place, velocity] = [work.points, work.velocities]
        .map((all) => combine(nodes.flatMap((node) => all[node]), shapes, 2));
      const half = wave && { ...wave, ends: wave.ends.map((end) => end === corner ? end : cut) };
      work.edges.set(key, {
        middle: work.addPoint(place, velocity),
        ...ends.includes(corner) && { patch, wave: half },
      });
    });
    const halves = ends.map((end) => {
      const k = corners.indexOf(end), inParent = CORNERS.with(k, atCut).flat();
      const stateAt = (at: readonly number[]): number[] =>
        stateIn(setting, values, combine(inParent, lagrangeBasis(2, 1).values(at), 2));
      return {
        corners: corners.with(k, cut),
        values: interpolated(setting, stateAt),
        firstArea: isSpare ? firstArea / 2 : firstArea,
      };
    });
    work.replace([piece], halves);
  }
}

/**
 * Cuts a piece's longest edge, unless the piece is no higher than `lowest`. A neighbour with a
 * longer edge is cut first, which keeps the angles from closing (Rivara, 1984).
 */
export function bisect(setting: Setting, work: Patchwork, piece: Piece, lowest: number): void {
  const mayBeCut = (own: Piece): boolean => {
    const { length, height } = longestEdge(work, own);
    return height > lowest || own.firstArea > 0 && length > SLIVER * lowest;
  };
  if (!mayBeCut(piece)) return;
  const { ends, length } = longestEdge(work, piece);
  while (work.has(piece)) {
    const first = work.around(...ends)
      .find((other) => longestEdge(work, other).length > 1.01 * length && mayBeCut(other));
    if (first) bisect(setting, work, first, lowest);
    else cutEdge(setting, work, ends, true);
  }
}

/** Cuts the longest edge of a piece that has been stretched. */
export function shorten(setting: Setting, work: Patchwork, piece: Piece): void {
  cutEdge(setting, work, longestEdge(work, piece).ends, false);
}
