/** Local changes of a mesh, none of which moves a wave: a vertex is removed or centred, or an edge redrawn. */
import { addScaled } from "../../linalg/vector.ts";
import { simplexKey } from "../../mesh/topology.ts";
import { between } from "../riemann/waves.ts";
import type { Setting } from "../setting.ts";
import { asItIs, type Filling, qualityOf, refill } from "./cavity.ts";
import type { Edge, Patchwork, Piece } from "./patchwork.ts";

/** Removing a vertex must leave this quality, or this share of what there was. */
const REMOVAL = { enough: 0.45, share: 0.9 };
/** Any other change must raise the quality by this factor. */
const GAIN = 1.2;

const firstAreaOf = (pieces: Piece[]): number =>
  pieces.reduce((sum, { firstArea }) => sum + firstArea, 0);

function isCurvedBoundary({ space }: Setting, { patch }: Edge): boolean {
  return patch !== undefined && space.patches[patch].shape.type !== "plane";
}

function ringOf(work: Patchwork, vertex: number): number[] {
  return [...new Set(work.around(vertex).flatMap(({ corners }) => corners))]
    .filter((other) => other !== vertex);
}

function straightEdge(work: Patchwork, [a, b]: number[], patch?: number): [string, Edge] {
  const middle = work.addPoint(between(work.points[a], work.points[b], 0.5));
  return [simplexKey([a, b]), { middle, patch }];
}

function improve(setting: Setting, work: Patchwork, old: Piece[], fillings: Filling[]): boolean {
  const least = GAIN * qualityOf(work, asItIs(old));
  return refill(setting, work, old, fillings, { least, firstArea: firstAreaOf(old) });
}

/** The neighbours that a vertex may be drawn into: none from a wave, a corner or a curved boundary. */
function targetsOf(setting: Setting, work: Patchwork, vertex: number): number[] {
  const ring = ringOf(work, vertex), edges = ring.map((other) => work.edge([vertex, other]));
  if (edges.some((edge) => edge.wave || isCurvedBoundary(setting, edge))) return [];
  const [patch, next] = edges.flatMap(({ patch }) => patch ?? []);
  if (patch !== next) return [];
  return ring.filter((_, k) => patch === undefined || edges[k].patch !== undefined);
}

/** The edges that move with the vertex stay bent as they were. None if the mesh would fold. */
function drawnInto(work: Patchwork, vertex: number, target: number): Filling[] {
  const { points } = work, ending = work.around(vertex, target).flatMap(({ corners }) => corners);
  const kept = asItIs(work.around(vertex)).triangles.filter((corners) => !corners.includes(target));
  const far = [...new Set(kept.flat())].filter((other) => !ending.includes(other));
  if (kept.length === 0 || far.some((other) => work.around(target, other).length > 0)) return [];
  const edges = new Map(far.map((other) => {
    const { middle, patch } = work.edge([vertex, other]);
    const place = points[middle].map((x, k) => x + (points[target][k] - points[vertex][k]) / 2);
    return [simplexKey([target, other]), { middle: work.addPoint(place), patch }];
  }));
  return [{ triangles: kept.map((own) => own.with(own.indexOf(vertex), target)), edges }];
}

/** Draws a vertex into the neighbour that leaves the best triangles, unless they would be worse. */
export function removeVertex(setting: Setting, work: Patchwork, vertex: number): void {
  const fillings = targetsOf(setting, work, vertex).flatMap((to) => drawnInto(work, vertex, to));
  if (fillings.length === 0) return;
  const old = work.around(vertex);
  // A spare vertex only undoes a cut. Any other makes room, so its triangles count as less squeezed.
  const share = work.spare.has(vertex) ? 1 : fillings[0].triangles.length / old.length;
  const least = Math.min(REMOVAL.enough, REMOVAL.share * qualityOf(work, asItIs(old)));
  if (refill(setting, work, old, fillings, { least, firstArea: share * firstAreaOf(old) })) {
    work.spare.delete(vertex);
  }
}

/** Straightens an edge, or turns it into the other diagonal of its two triangles, if that is better. */
export function redrawEdge(setting: Setting, work: Patchwork, ends: number[]): void {
  const edge = work.edge(ends), old = work.around(...ends), { triangles } = asItIs(old);
  if (edge.wave || isCurvedBoundary(setting, edge)) return;
  const straight = (own: number[]): Map<string, Edge> =>
    new Map([straightEdge(work, own, edge.patch)]);
  const fillings = [{ triangles, edges: straight(ends) }];
  const tips = triangles.map((corners) => corners.find((corner) => !ends.includes(corner))!);
  if (old.length === 2 && work.around(...tips).length === 0) {
    const turned = triangles.map((own, k) => own.with(own.indexOf(ends[k]), tips[1 - k]));
    fillings.push({ triangles: turned, edges: straight(tips) });
  }
  improve(setting, work, old, fillings);
}

/** Moves an inner vertex to the mean of its neighbours, or halfway, and straightens its edges, if that is better. */
export function centreVertex(setting: Setting, work: Patchwork, vertex: number): void {
  const ring = ringOf(work, vertex), old = work.around(vertex), { points, spare } = work;
  if (ring.length > old.length || ring.some((other) => work.edge([vertex, other]).wave)) return;
  const mean = [0, 0];
  for (const other of ring) addScaled(mean, 1 / ring.length, points[other]);
  const places = [0.5, 1].map((share) => work.addPoint(between(points[vertex], mean, share)));
  const fillings = places.map((place) => ({
    triangles: old.map(({ corners }) => corners.with(corners.indexOf(vertex), place)),
    edges: new Map(ring.map((other) => straightEdge(work, [place, other]))),
  }));
  if (!improve(setting, work, old, fillings) || !spare.delete(vertex)) return;
  spare.add(places.find((place) => work.around(place).length > 0)!);
}
