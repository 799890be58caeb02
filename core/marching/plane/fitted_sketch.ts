/** Refines the user's mesh round the jumps in the initial data, until it can be fitted to all of them. */
import { Locator } from "../../dg/sampling/locator.ts";
import { distance, dot } from "../../linalg/vector.ts";
import { boundingBox } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { subtract } from "../../mesh/points.ts";
import { simplexKey } from "../../mesh/topology.ts";
import { findJumps } from "../find_jumps.ts";
import { between } from "../riemann/waves.ts";
import type { Setting } from "../setting.ts";
import { bisect } from "./bisect.ts";
import { type Curve, findCurves } from "./curves.ts";
import { crossedTriangles, fitJumps, type Fitted } from "./fit_jumps.ts";
import { Patchwork } from "./patchwork.ts";
import { emptyPlane } from "./plane.ts";
import { type Sketch, sketchOf } from "./sketch.ts";

/** The data are searched along so many lines each way, in as many steps. */
const LINES = 200;
/** The shares of an edge within which a vertex moves to a jump, in the order in which they are tried. */
const REACHES = [0.35, 0.25, 0.15];
/** Refining ends when jumps cross so many triangles, or after so many rounds of bisection. */
const ENOUGH = { triangles: 60, rounds: 14 };
/** A jump is on an edge if it is within this share of the edge's length. */
const NEAR = 0.1;

/** Places on jumps, which are found whether or not an edge of the mesh meets them. */
function placesOnJumps({ space, initialAt, weakest }: Setting): number[][] {
  const { min, max } = boundingBox(space), locator = new Locator(space);
  return [0, 1].flatMap((axis) =>
    Array.from({ length: LINES }, (_, k) => between(min, max, (k + 0.5) / LINES)).flatMap((on) => {
      const at = (s: number): number[] => on.with(axis, min[axis] + s * (max[axis] - min[axis]));
      const isInside = (s: number): boolean =>
        [-0.25, 0.25].every((step) => locator.locate(at(s + step / LINES), 0));
      return findJumps((s) => initialAt(at(s)), 0, 1, LINES, weakest)
        .map(({ after }) => after).filter(isInside).map(at);
    })
  );
}

function isOnEdge({ sketch: { points, middles }, jumps }: Fitted, place: number[]): boolean {
  return jumps.some(({ ends }) => {
    const middle = points[middles.get(simplexKey(ends))!];
    return ends.some((end) => {
      const half = subtract(points[end], middle);
      const share = Math.max(0, Math.min(1, dot(subtract(place, middle), half) / dot(half, half)));
      const gap = distance(place, between(middle, points[end], share));
      return gap < 2 * NEAR * distance(middle, points[end]);
    });
  });
}

function bisected(setting: Setting, sketch: Sketch, triangles: Set<number>): Mesh {
  const work = new Patchwork(emptyPlane(setting, sketch));
  for (const k of triangles) bisect(setting, work, work.given[k], 0);
  return work.toPlane().mesh;
}

/** Jumps that are not smooth curves are fitted if they can be. They give no `curves`, but a place that is `missed`. */
export function fittedSketch(
  setting: Setting,
): { sketch: Sketch; curves: Curve[]; missed?: number[] } {
  const places = placesOnJumps(setting);
  let fallback: Sketch | undefined;
  for (let { space } = setting, round = 0;; round++) {
    const plain = sketchOf(space), locator = new Locator(space);
    const crossed = new Set([
      ...crossedTriangles(setting, plain),
      ...places.flatMap((place) => locator.locate(place)?.element ?? []),
    ]);
    // Halving an edge again and again leaves a sheaf of slivers, so a finer mesh comes first.
    const isLast = crossed.size >= ENOUGH.triangles || round === ENOUGH.rounds;
    for (const reach of REACHES) {
      const fitted = fitJumps(setting, space, reach, isLast ? 3 : 1);
      if (!fitted || !places.every((place) => isOnEdge(fitted, place))) continue;
      const curves = findCurves(fitted);
      if (curves) return { sketch: fitted.sketch, curves };
      fallback ??= fitted.sketch;
    }
    if (isLast) return { sketch: fallback ?? plain, curves: [], missed: places[0] };
    space = bisected(setting, plain, crossed);
  }
}
