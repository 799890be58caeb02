/** Checks that loops bound a domain: none crosses itself or another, and holes lie inside. */
import { InputError } from "../../input_error.ts";
import { dot } from "../../linalg/vector.ts";
import { orientedMeasure, subtract } from "../points.ts";

/** A straight piece of a loop. A loop's pieces are listed in order. */
export interface Segment {
  from: number[];
  to: number[];
  label: string;
}

/** Whether the loop winds round the point an odd number of times. */
export function encloses(loop: Segment[], [x, y]: number[]): boolean {
  let inside = false;
  for (const { from, to } of loop) {
    if ((from[1] > y) === (to[1] > y)) continue;
    if (x < from[0] + (y - from[1]) / (to[1] - from[1]) * (to[0] - from[0])) inside = !inside;
  }
  return inside;
}

/** Positive for a loop that runs anticlockwise. */
export function signedArea(loop: Segment[]): number {
  return loop.reduce((sum, { from, to }) => sum + orientedMeasure([loop[0].from, from, to]), 0) / 2;
}

const lowest = (s: Segment, axis: number): number => Math.min(s.from[axis], s.to[axis]);
const highest = (s: Segment, axis: number): number => Math.max(s.from[axis], s.to[axis]);

/** Whether two segments whose ranges of x overlap have a point in common. */
function meet(a: Segment, b: Segment): boolean {
  const straddles = (line: Segment, other: Segment): boolean =>
    orientedMeasure([line.from, line.to, other.from]) *
        orientedMeasure([line.from, line.to, other.to]) <= 0;
  return lowest(a, 1) <= highest(b, 1) && lowest(b, 1) <= highest(a, 1) &&
    straddles(a, b) && straddles(b, a);
}

function foldsBack(a: Segment, b: Segment): boolean {
  const u = subtract(a.to, a.from), v = subtract(b.to, b.from);
  return Math.abs(u[0] * v[1] - u[1] * v[0]) <= -1e-6 * dot(u, v);
}

/** The labels of two segments that cross, touch or overlap, if any do. */
export function findCrossing(loops: Segment[][]): [string, string] | undefined {
  const following = new Map(
    loops.flatMap((loop) => loop.map((segment, k) => [segment, loop[(k + 1) % loop.length]])),
  );
  const sorted = loops.flat().sort((a, b) => lowest(a, 0) - lowest(b, 0));
  for (const [i, a] of sorted.entries()) {
    for (let j = i + 1; j < sorted.length && lowest(sorted[j], 0) <= highest(a, 0); j++) {
      const b = sorted[j];
      const joined = following.get(a) === b || following.get(b) === a;
      if (joined ? foldsBack(a, b) : meet(a, b)) return [a.label, b.label];
    }
  }
}

/** The first loop is the outer one, and the rest are holes. */
export function checkOutline(loops: Segment[][]): void {
  const crossing = findCrossing(loops);
  if (crossing) {
    throw new InputError(
      `${crossing[0]}: crosses or touches ${crossing[1]}; a polygon must not cross itself`,
    );
  }
  const [outer, ...holes] = loops;
  holes.forEach(([{ from }], k) => {
    if (!encloses(outer, from)) throw new InputError(`mesh.holes[${k}]: lies outside the polygon`);
    const around = holes.findIndex((other, j) => j !== k && encloses(other, from));
    if (around >= 0) throw new InputError(`mesh.holes[${k}]: lies inside mesh.holes[${around}]`);
  });
}
