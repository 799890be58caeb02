/** The jump across every interior face, found from the solution alone. */
import { type FacePoint, facePoints } from "../../core/dg/sampling/integration_points.ts";
import type { Sampler } from "../../core/dg/sampling/sampler.ts";
import { norm } from "../../core/linalg/vector.ts";
import { faceNeighbours, type Side, sideAt } from "../../core/mesh/topology.ts";

export interface FaceJump extends Side {
  neighbour: number;
  /** Means of the field over the face, from `element`'s side and from the other. */
  inside: number;
  outside: number;
}

function meanOver(sampler: Sampler, points: FacePoint[], field: number): number {
  const sum = points.reduce(
    (total, at) => total + norm(at.normal) * sampler.fieldsAt(at)[field],
    0,
  );
  return sum / points.reduce((area, at) => area + norm(at.normal), 0);
}

/** Each interior face once. */
export function faceJumps(sampler: Sampler, field: number): FaceJump[] {
  const { mesh, degree } = sampler.solution;
  const mean = ({ element, face }: Side): number =>
    meanOver(sampler, facePoints(mesh, element, face, degree + 1), field);
  return [...faceNeighbours(mesh)].flatMap((other, side) => {
    if (other < side) return [];
    const near = sideAt(mesh, side), far = sideAt(mesh, other);
    return { ...near, neighbour: far.element, inside: mean(near), outside: mean(far) };
  });
}
