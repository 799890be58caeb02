/** Where a picture opens, when its body is lost in a far field. */
import { groupBy } from "../core/group_by.ts";
import { largest } from "../core/linalg/vector.ts";
import { boundingBox } from "../core/mesh/geometry.ts";
import { subtract } from "../core/mesh/points.ts";
import { boundarySides, sideCoordinates } from "../core/mesh/topology.ts";
import { isWall } from "../core/physics/laws.ts";
import type { BoundarySpec, Solution } from "../core/problem.ts";
import type { FirstView } from "./client/picture.ts";

/** The view is this many times the size of the body. */
const ROOM = 2;
/** A view that would magnify less than this is not worth leaving the whole domain for. */
const LEAST_MAGNIFICATION = 3;

/** On the walls that are small beside the domain; undefined if there are none. */
export function firstView(
  { mesh, law, unsteady }: Solution,
  boundaries: Record<string, BoundarySpec | undefined> = {},
): FirstView | undefined {
  const { dimension } = mesh, whole = boundingBox(mesh), extents = subtract(whole.max, whole.min);
  const viewOn = (points: number[]): FirstView => {
    const { min, max } = boundingBox({ dimension, nodes: Float64Array.from(points) });
    return {
      centre: extents.map((extent, k) => ((min[k] + max[k]) / 2 - whole.min[k]) / extent),
      magnification: 1 / (ROOM * largest(extents.map((extent, k) => (max[k] - min[k]) / extent))),
    };
  };
  const isClose = (points: number[]): boolean =>
    viewOn(points).magnification >= LEAST_MAGNIFICATION;
  const body = [...groupBy(boundarySides(mesh), ({ patch }) => mesh.patches[patch].name)]
    .filter(([name]) => boundaries[name] && isWall(law, boundaries[name]))
    .map(([, sides]) => sideCoordinates(mesh, sides))
    .filter(isClose).flat();
  return dimension > 1 && !unsteady && body.length > 0 && isClose(body) ? viewOn(body) : undefined;
}
