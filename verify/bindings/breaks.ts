/** Ways of finding where a straight line crosses the jumps and kinks of an exact solution. */
import { narrow, subdivide } from "../exact/roots.ts";
import type { ExactBreak, ExactSolution } from "./exact_solution.ts";

/** Two crossings of one surface within one part in this many of a line are not seen. */
const SAMPLES = 64;

/** A jump or kink, as the place where a function of the point changes sign. */
export interface Surface {
  kind: ExactBreak["kind"];
  level(point: readonly number[]): number;
}

export function inOrder(breaks: ExactBreak[]): ExactBreak[] {
  return breaks.filter(({ fraction }) => fraction > 0 && fraction < 1)
    .sort((a, b) => a.fraction - b.fraction);
}

export function pointBetween(from: readonly number[], to: readonly number[], s: number): number[] {
  return from.map((x, axis) => x + s * (to[axis] - x));
}

/** The fractions between 0 and 1 at which `label` changes. */
export function changesOf(label: (fraction: number) => unknown): number[] {
  const grid = subdivide([0, 1], SAMPLES), labels = grid.map((fraction) => label(fraction));
  return grid.slice(1).flatMap((end, k) =>
    labels[k] === labels[k + 1] ? [] : narrow((s) => label(s) !== labels[k], [grid[k], end])[1]
  );
}

export function crossingsOf(surfaces: Surface[]): ExactSolution["breaks"] {
  return (from, to) =>
    inOrder(
      surfaces.flatMap(({ kind, level }) =>
        changesOf((s) => level(pointBetween(from, to, s)) < 0).map((fraction) => ({
          kind,
          fraction,
        }))
      ),
    );
}
