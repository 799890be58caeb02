/**
 * Adds triangles where the flow is rough, and removes them where it is calm. It also mends those that
 * the mesh's motion has squeezed, stretched or sheared. Every change conserves.
 */
import { elementMeasure } from "../../mesh/geometry.ts";
import { elementCount, elementNodes } from "../../mesh/mesh.ts";
import { Gauge, roughness } from "../gauge.ts";
import type { Setting } from "../setting.ts";
import { faceJump } from "../survey.ts";
import { bisect, shorten } from "./bisect.ts";
import { asItIs, qualityOf } from "./cavity.ts";
import { centreVertex, redrawEdge, removeVertex } from "./mend.ts";
import { Patchwork, type Piece } from "./patchwork.ts";
import { finenessOf, type Plane, spacingOf } from "./plane.ts";
import { edgesOf } from "./sketch.ts";

/** A cell is rough if its part of degree p is this many tolerances, or an untracked face has this relative jump. */
const ROUGH = { tolerances: 2, jump: 0.03 };
/** A cell this many times too rough holds a captured jump, which is about to enter its neighbours. */
const SPREADING = 5;
/** One is calm below this share of what is rough. */
const CALM = 0.25;
/** No triangle is cut whose height is this share of the user's cells' width. Half a square has 0.71. */
const LOWEST = 0.3;
/** Cutting stops when there are so many spare vertices for each of the others. */
const MOST_SPARE = 6;
/** A cell is removed at the first of these multiples of its first area, and cut at the second unless it is still small. */
const SQUEEZED = 0.2, STRETCHED = 3;
/** A cell's edges are redrawn, and its vertices centred, if its quality is below this. */
const POOR = 0.2;

/** By cell, as a multiple of what is rough. */
function errorsOf(setting: Setting, { mesh, faces, values }: Plane, time: number): number[] {
  const gauge = new Gauge(setting, mesh, values, time), size = values.length / elementCount(mesh);
  const errors = finenessOf(setting, mesh).map((fineness, cell) =>
    roughness(setting, values.subarray(cell * size, (cell + 1) * size), gauge.sizes[cell]) *
    Math.sqrt(fineness) / (ROUGH.tolerances * setting.tolerance)
  );
  for (const face of faces.filter(({ sides, front }) => sides.length === 2 && !front)) {
    const error = faceJump(setting, face, values, gauge) / ROUGH.jump;
    for (const { element } of face.sides) errors[element] = Math.max(errors[element], error);
  }
  const corners = errors.map((_, cell) => [...elementNodes(mesh, cell).subarray(0, 3)]);
  const reached = new Set(corners.filter((_, cell) => errors[cell] > SPREADING).flat());
  return errors.map((error, cell) =>
    corners[cell].some((vertex) => reached.has(vertex)) ? Math.max(error, 2) : error
  );
}

/** In the order given, as far as the limits allow. */
function cutCells(setting: Setting, work: Patchwork, cells: number[]): void {
  const vertices = new Set(work.given.flatMap(({ corners }) => corners)).size;
  const most = MOST_SPARE * (vertices - work.spare.size), lowest = LOWEST * spacingOf(setting);
  for (const piece of cells.map((cell) => work.given[cell])) {
    if (work.has(piece) && work.spare.size < most) bisect(setting, work, piece, lowest);
  }
}

/** The same plane if none of the cells may be cut. */
export function withCellsCut(setting: Setting, plane: Plane, cells: number[]): Plane {
  const work = new Patchwork(plane);
  cutCells(setting, work, cells);
  return work.toPlane();
}

/** Undoes what motion has done to a cell. Only cells that are `smooth` may be projected anew. */
function mendCell(
  setting: Setting,
  work: Patchwork,
  piece: Piece,
  smooth: (pieces: Piece[]) => boolean,
): void {
  const { corners, firstArea } = piece, area = elementMeasure(work.meshOf([corners]), 0);
  const isLarge = area > (LOWEST * spacingOf(setting) / 2) ** 2;
  if (isLarge && area > STRETCHED * firstArea) return shorten(setting, work, piece);
  for (const vertex of area < SQUEEZED * firstArea ? corners : []) {
    if (work.has(piece) && smooth(work.around(vertex))) removeVertex(setting, work, vertex);
  }
  if (!work.has(piece) || qualityOf(work, asItIs([piece])) >= POOR) return;
  for (const ends of edgesOf(corners)) {
    if (work.has(piece) && smooth(work.around(...ends))) redrawEdge(setting, work, ends);
  }
  for (const vertex of corners) {
    if (work.has(piece) && smooth(work.around(vertex))) centreVertex(setting, work, vertex);
  }
}

/** One round, in which a cell is changed once at most. The same plane if none is. */
export function adaptPlane(setting: Setting, plane: Plane, time: number): Plane {
  const errors = errorsOf(setting, plane, time), work = new Patchwork(plane);
  const errorOf = new Map(work.given.map((piece, cell) => [piece, errors[cell]]));
  const areBelow = (limit: number, pieces: Piece[]): boolean =>
    pieces.every((piece) => (errorOf.get(piece) ?? Infinity) < limit);
  const rough = [...errors.keys()].filter((cell) => errors[cell] > 1);
  cutCells(setting, work, rough.sort((a, b) => errors[b] - errors[a]));
  if (!plane.isOpen) return work.toPlane();
  for (const vertex of [...work.spare]) {
    if (areBelow(CALM, work.around(vertex))) removeVertex(setting, work, vertex);
  }
  const moves = plane.faces.some(({ family }) => family !== undefined);
  for (const piece of moves ? work.given : []) {
    if (!work.has(piece) || piece.firstArea === 0) continue;
    mendCell(setting, work, piece, (pieces) => areBelow(1, pieces));
  }
  return work.toPlane();
}
