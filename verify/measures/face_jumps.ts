/** The jump across every interior face, found from the solution alone. */
import { type FacePoint, facePoints } from "../../core/dg/sampling/integration_points.ts";
import type { Sampler } from "../../core/dg/sampling/sampler.ts";
import { faceVertices } from "../../core/element/basis.ts";
import { norm } from "../../core/linalg/vector.ts";
import { elementNodes, type Mesh } from "../../core/mesh/mesh.ts";
import { faceNeighbours } from "../../core/mesh/topology.ts";

export interface FaceJump {
  element: number;
  face: number;
  neighbour: number;
  /** Means of the field over the face, from `element`'s side and from the other. */
  inside: number;
  outside: number;
}

/** The node numbers of a face's vertices. */
export function faceCorners(mesh: Mesh, element: number, face: number): number[] {
  return faceVertices(mesh.dimension, face).map((k) => elementNodes(mesh, element)[k]);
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
  const { mesh, degree } = sampler.solution, faces = mesh.dimension + 1;
  const mean = (side: number): number =>
    meanOver(sampler, facePoints(mesh, Math.floor(side / faces), side % faces, degree + 1), field);
  return [...faceNeighbours(mesh)].flatMap((other, side) =>
    other < side ? [] : {
      element: Math.floor(side / faces),
      face: side % faces,
      neighbour: Math.floor(other / faces),
      inside: mean(side),
      outside: mean(other),
    }
  );
}
