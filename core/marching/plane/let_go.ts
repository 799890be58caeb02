/** Stops following the waves that have squeezed the mesh ahead of them as far as it will go. */
import { distance, smallest } from "../../linalg/vector.ts";
import { determinantRange, elementCentre, elementMeasure } from "../../mesh/geometry.ts";
import { elementNodes, nodePoint } from "../../mesh/mesh.ts";
import { groupBy } from "../../group_by.ts";
import type { Setting } from "../setting.ts";
import { nodesOn } from "./extension.ts";
import { type Plane, type PlaneFace, spacingOf } from "./plane.ts";

/** A fan is let go, and then a front, when part of a cell beside it has this share of its first area. */
const SQUEEZED = { fans: 0.05, fronts: 0.02 };
/** A front is leaving if the gap between it and an outflow is on average this share of a cell wide. */
const LEAVING = 0.1;

/** The cells that can be reached from one without crossing a wave, and the faces that enclose them. */
function regionOf({ faces }: Plane, cell: number): { cells: Set<number>; outline: PlaneFace[] } {
  const sides = faces.flatMap((face) => face.sides.map(({ element }) => ({ element, face })));
  const byCell = groupBy(sides, ({ element }) => element);
  const cells = new Set([cell]), outline: PlaneFace[] = [];
  for (const reached of cells) {
    for (const { face } of byCell.get(reached)!) {
      if (face.sides.length === 1 || face.family !== undefined) outline.push(face);
      else face.sides.forEach(({ element }) => cells.add(element));
    }
  }
  return { cells, outline };
}

function isLeaving(setting: Setting, plane: Plane, cell: number): boolean {
  const { mesh } = plane, { cells, outline } = regionOf(plane, cell);
  const lengthOf = (faces: PlaneFace[]): number =>
    faces.map((face) => nodesOn(mesh, face).map((node) => nodePoint(mesh, node)))
      .reduce((sum, [a, b]) => sum + distance(a, b), 0);
  const length = lengthOf(outline.filter(({ front }) => front));
  const exit = lengthOf(outline.filter(({ patch }) => setting.boundaries[patch]?.isOutflow));
  const area = [...cells].reduce((sum, own) => sum + elementMeasure(mesh, own), 0);
  return exit > (1 - LEAVING) * length && area < LEAVING * spacingOf(setting) * length;
}

/**
 * Ends some waves. The region that then lies round a cell starts afresh from the areas that it now
 * has, and the vertices of any layers in it become spare.
 */
export function withoutWaves(
  plane: Plane,
  cell: number,
  isLetGo: (face: PlaneFace) => boolean,
): Plane {
  const { mesh, firstAreas, spare = [] } = plane;
  const faces = plane.faces.map((face) =>
    face.family !== undefined && isLetGo(face)
      ? { ...face, family: undefined, front: undefined }
      : face
  );
  const { cells } = regionOf({ ...plane, faces }, cell);
  const ofLayers = [...cells].filter((own) => firstAreas[own] === 0)
    .flatMap((own) => [...elementNodes(mesh, own).subarray(0, 3)]);
  return {
    ...plane,
    faces,
    firstAreas: firstAreas.map((area, k) => cells.has(k) ? determinantRange(mesh, k)[0] / 2 : area),
    spare: [...new Set([...spare, ...ofLayers])],
  };
}

/** Lets go of the waves round the most squeezed cell, if that has gone too far. The others are kept. */
export function letGoOfSqueezers(setting: Setting, plane: Plane, time: number): Plane {
  const { mesh, firstAreas } = plane;
  const kept = firstAreas.map((area, cell) =>
    area > 0 ? determinantRange(mesh, cell)[0] / (2 * area) : 1
  );
  const least = smallest(kept), cell = kept.indexOf(least);
  if (!(least < SQUEEZED.fans)) return plane;
  const waves = regionOf(plane, cell).outline.filter(({ family }) => family !== undefined);
  const fans = new Set(waves.filter(({ front }) => !front).map(({ family }) => family));
  // A fan's other rays would run out of room one after another, so they all go with the first.
  if (fans.size > 0) {
    return withoutWaves(plane, cell, ({ front, family }) => !front && fans.has(family));
  }
  if (waves.length === 0 || least >= SQUEEZED.fronts) return plane;
  const rays = new Set(waves.map(({ ray }) => ray));
  const lost = isLeaving(setting, plane, cell) ? undefined : [...elementCentre(mesh, cell), time];
  return { ...withoutWaves(plane, cell, ({ ray }) => rays.has(ray)), lost: plane.lost ?? lost };
}
