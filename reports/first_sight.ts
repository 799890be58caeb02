/** Where the picture of a solid is first sliced, and from where it is first seen. */
import { groupBy } from "../core/group_by.ts";
import { distance } from "../core/linalg/vector.ts";
import { boundingBox } from "../core/mesh/geometry.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import { boundarySides, sideCoordinates } from "../core/mesh/topology.ts";
import type { Solution } from "../core/problem.ts";
import type { Picture } from "./client/picture.ts";

type Box = ReturnType<typeof boundingBox>;

/** A body reaches a side of the domain if it comes within this share of the domain's width. */
const TOUCHING = 1e-6;

/** The box round the smallest curved boundary, if there is one. */
function curvedBody(mesh: Mesh): Box | undefined {
  const curved = boundarySides(mesh).filter(({ patch }) =>
    mesh.patches[patch].shape.type !== "plane"
  );
  const size = ({ min, max }: Box): number => distance(min, max);
  return [...groupBy(curved, ({ patch }) => patch).values()].map((sides) => {
    const nodes = Float64Array.from(sideCoordinates(mesh, sides));
    return boundingBox({ dimension: mesh.dimension, nodes });
  }).sort((a, b) => size(a) - size(b))[0];
}

/** A body that reaches just one of two opposite sides has been cut there, by a plane of symmetry. */
function centreOf(body: Box, { min, max }: Box): number[] {
  return min.map((low, k) => {
    const slack = TOUCHING * (max[k] - low);
    const atLow = body.min[k] < low + slack, atHigh = body.max[k] > max[k] - slack;
    if (atLow === atHigh) return (body.min[k] + body.max[k]) / 2;
    return atLow ? low : max[k];
  });
}

/** A slice through a curved body, seen from outside it; otherwise through the middle of `domain`. */
export function firstSight(
  { mesh, unsteady }: Solution,
  domain: Box,
): Pick<Picture, "cut" | "eye"> {
  const middle = domain.min.map((low, k) => (low + domain.max[k]) / 2);
  const axis = Math.max(0, mesh.dimension - (unsteady ? 2 : 1));
  const body = mesh.dimension === 3 && !unsteady ? curvedBody(mesh) : undefined;
  if (!body) return { cut: { axis, at: middle[axis] }, eye: [-1, -0.9, 0.6] };
  const centre = centreOf(body, domain);
  return {
    cut: { axis, at: centre[axis] },
    eye: middle.map((at, k) => (at > centre[k] ? 1 : -1) * [0.55, 1, 0.45][k]),
  };
}
