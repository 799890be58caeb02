/** The force that a steady gas flow puts on its walls. */
import { addScaled } from "../../linalg/vector.ts";
import { boundarySides } from "../../mesh/topology.ts";
import type { BoundarySpec, Solution } from "../../problem.ts";
import { facePoints } from "./integration_points.ts";
import { Sampler } from "./sampler.ts";

/** The integral of pressure times the normal out of the fluid, over the walls of one name. */
export interface WallForce {
  boundary: string;
  force: number[];
}

/** One entry for each boundary of type "wall"; none unless the law is Euler's and steady. */
export function wallForces(
  solution: Solution,
  boundaries: Record<string, BoundarySpec>,
): WallForce[] {
  const { mesh, law, unsteady, degree } = solution;
  if (law.type !== "euler" || unsteady) return [];
  const sampler = new Sampler(solution), pressure = sampler.fields.indexOf("pressure");
  const forces = new Map<string, number[]>();
  for (const { element, face, patch } of boundarySides(mesh)) {
    const { name } = mesh.patches[patch];
    if (boundaries[name]?.type !== "wall") continue;
    if (!forces.has(name)) forces.set(name, new Array<number>(mesh.dimension).fill(0));
    const count = degree + mesh.degree + 2;
    for (const at of facePoints(mesh, element, face, count)) {
      addScaled(forces.get(name)!, sampler.fieldsAt(at)[pressure], at.normal);
    }
  }
  return Object.keys(boundaries).filter((name) => forces.has(name))
    .map((boundary) => ({ boundary, force: forces.get(boundary)! }));
}
