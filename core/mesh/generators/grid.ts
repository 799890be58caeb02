/** What the structured generators share: a grid of cells, and the box around it. */
import { InputError } from "../../input_error.ts";
import { permutations } from "../../permutations.ts";
import type { Patch } from "../mesh.ts";

/** Every multi-index below `counts`, the first entry varying fastest. */
export function gridIndices(counts: number[]): number[][] {
  return counts.reduce<number[][]>(
    (indices, count) =>
      Array.from({ length: count }, (_, n) => indices.map((index) => [...index, n])).flat(),
    [[]],
  );
}

/**
 * Kuhn's split of a grid cell: one simplex for each order of the axes, walking from a corner to
 * the opposite one by `steps` of ±1. Returns the grid indices of their vertices.
 */
export function kuhnSimplices(cell: number[], steps: number[]): number[][][] {
  return permutations(cell.map((_, axis) => axis)).map((axes) => {
    const path = [cell.map((n, axis) => steps[axis] > 0 ? n : n + 1)];
    for (const axis of axes) path.push(path.at(-1)!.with(axis, path.at(-1)![axis] + steps[axis]));
    return path;
  });
}

/** Checks that `min` and `max` are the corners of a box. */
export function checkCorners(min: number[], max: number[]): void {
  min.forEach((low, axis) => {
    if (max[axis] > low && Number.isFinite(max[axis] - low)) return;
    throw new InputError(`mesh.max[${axis}]: must exceed min, ${low}, but is ${max[axis]}`);
  });
}

/** The sides of a box, at [2 * axis] for the low one and [2 * axis + 1] for the high one. */
export function boxSides(min: number[], max: number[], axisNames: string[]): Patch[] {
  return axisNames.flatMap((axisName, axis) =>
    [-1, 1].map((sign): Patch => ({
      name: axisName + (sign < 0 ? "min" : "max"),
      shape: {
        type: "plane",
        point: [...(sign < 0 ? min : max)],
        normal: min.map((_, k) => k === axis ? sign : 0),
      },
    }))
  );
}

/** The place in `boxSides` of the side on which all of these points lie, or −1. */
export function boxSideOf(points: number[][], min: number[], max: number[]): number {
  const levels = min.flatMap((low, axis) => [low, max[axis]]);
  return levels.findIndex((level, side) => points.every((point) => point[side >> 1] === level));
}
