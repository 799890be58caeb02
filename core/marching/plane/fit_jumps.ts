/**
 * Fits a mesh to the jumps in the initial data. A vertex near a jump moves onto it, the edges that
 * still cross one are cut there, and the edges that then run along one are bent to follow it.
 */
import { distance } from "../../linalg/vector.ts";
import { determinantRange } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { simplexKey } from "../../mesh/topology.ts";
import { findJumps } from "../find_jumps.ts";
import { between } from "../riemann/waves.ts";
import type { Setting } from "../setting.ts";
import { listEdges, meshOf, type Sketch, sketchOf } from "./sketch.ts";

/** A segment is searched for jumps in this many parts, and this share of its length beyond its ends. */
const STEPS = 8, BEYOND = 1e-7;
/** An edge on a jump turns by at most this many radians for each degree of the flow. */
const TURN = 0.17;
/** A bent triangle's least Jacobian must be this share of its greatest. */
const LEAST_REGULAR = 0.15;

/** An edge on a jump. Its first triangle lies to its left. */
export interface JumpEdge {
  ends: number[];
  triangles: number[];
}

export interface Fitted {
  sketch: Sketch;
  jumps: JumpEdge[];
}

/** Where the data jump between two places, as shares of the way. */
function crossings(setting: Setting, from: number[], to: number[], margin = 0): number[] {
  const stateAt = (s: number): number[] => setting.initialAt(between(from, to, s));
  return findJumps(stateAt, -margin, 1 + margin, STEPS, setting.weakest).map(({ after }) => after);
}

/** The triangles that have an edge across a jump. */
export function crossedTriangles(setting: Setting, sketch: Sketch): number[] {
  return listEdges(sketch)
    .filter(({ ends: [a, b] }) => crossings(setting, sketch.points[a], sketch.points[b]).length > 0)
    .flatMap(({ triangles }) => triangles);
}

/** Moves vertices along their edges onto jumps within a share `reach` of those, and returns them. */
function snapVertices(setting: Setting, sketch: Sketch, reach: number): Set<number> {
  const { points, edgePatches, patches } = sketch,
    edges = listEdges(sketch),
    onJump = new Set<number>();
  const patchesAt = points.map(() => new Set<number>());
  for (const { ends } of edges) {
    const patch = edgePatches.get(simplexKey(ends));
    if (patch !== undefined) ends.forEach((vertex) => patchesAt[vertex].add(patch));
  }
  const moves = edges.flatMap(({ ends: [a, b], triangles }) =>
    crossings(setting, points[a], points[b], BEYOND).flatMap((s) => {
      const vertex = s < 0.5 ? a : b, gap = Math.min(s, 1 - s), [patch, corner] = patchesAt[vertex];
      const maySlide = triangles.length === 1 && corner === undefined &&
        patches[patch].shape.type === "plane";
      const isFree = patch === undefined || maySlide;
      if (gap < 2 * BEYOND) return [{ vertex, gap, to: points[vertex] }];
      return isFree && gap < reach ? [{ vertex, gap, to: between(points[a], points[b], s) }] : [];
    })
  );
  for (const { vertex, to } of moves.sort((a, b) => a.gap - b.gap)) {
    if (!onJump.has(vertex)) points[vertex] = to;
    onJump.add(vertex);
  }
  return onJump;
}

/** Cuts an edge, and its triangles, at one of the sketch's points. */
function cutAt(sketch: Sketch, ends: number[], cut: number): void {
  const patch = sketch.edgePatches.get(simplexKey(ends));
  if (patch !== undefined) {
    ends.forEach((end) => sketch.edgePatches.set(simplexKey([end, cut]), patch));
  }
  sketch.triangles = sketch.triangles.flatMap((triangle) =>
    ends.every((end) => triangle.includes(end))
      ? ends.map((end) => triangle.with(triangle.indexOf(end), cut))
      : [triangle]
  );
}

/** False if an edge is crossed twice, or a curved boundary is crossed. */
function cutEdges(setting: Setting, sketch: Sketch, onJump: Set<number>): boolean {
  const { points, middles } = sketch;
  for (const { ends } of listEdges(sketch)) {
    const [a, b] = ends.map((end) => points[end]);
    const found = ends.some((end) => onJump.has(end)) ? [] : crossings(setting, a, b);
    if (found.length === 0) continue;
    if (found.length > 1 || middles.has(simplexKey(ends))) return false;
    onJump.add(points.push(between(a, b, found[0])) - 1);
    cutAt(sketch, ends, points.length - 1);
  }
  return true;
}

/** Halves the bent edges that turn too far, and says whether there were any. */
function halveSharpEdges(
  { degree }: Setting,
  sketch: Sketch,
  jumps: JumpEdge[],
  onJump: Set<number>,
): boolean {
  const { points, middles } = sketch;
  return jumps.filter(({ ends }) => {
    const [a, b] = ends.map((end) => points[end]), middle = middles.get(simplexKey(ends))!;
    const turn = 8 * distance(points[middle], between(a, b, 0.5)) / distance(a, b);
    if (turn <= TURN * Math.min(degree, 3)) return false;
    onJump.add(middle);
    cutAt(sketch, ends, middle);
    return true;
  }).length > 0;
}

/** Bends each edge that has its two triangles on different sides of a jump, and lists those. */
function bendEdges(setting: Setting, sketch: Sketch, onJump: Set<number>): JumpEdge[] {
  const { points, middles } = sketch;
  return listEdges(sketch).filter(({ ends, triangles }) => {
    if (triangles.length < 2 || !ends.every((end) => onJump.has(end))) return false;
    const [a, b] = ends.map((end) => points[end]), middle = between(a, b, 0.5);
    const [left, right] = triangles.map((k) =>
      between(middle, points[sketch.triangles[k].find((vertex) => !ends.includes(vertex))!], 0.6)
    );
    // The path bends a little short of the edge, which may lie exactly on the jump.
    const bend = between(middle, left, 1e-3);
    if (
      (crossings(setting, left, bend).length + crossings(setting, bend, right).length) % 2 === 0
    ) return false;
    const [from, to] = [-0.3, 0.3].map((
      s,
    ) => [middle[0] + s * (a[1] - b[1]), middle[1] + s * (b[0] - a[0])]);
    const [nearest = 0.5] = crossings(setting, from, to).sort((s, t) =>
      Math.abs(s - 0.5) - Math.abs(t - 0.5)
    );
    middles.set(simplexKey(ends), points.push(between(from, to, nearest)) - 1);
    return true;
  });
}

/**
 * Undefined if the mesh is too coarse for the jumps. `reach` is that of `snapVertices`, and an
 * edge on a jump may be halved so many times.
 */
export function fitJumps(
  setting: Setting,
  space: Mesh,
  reach: number,
  halvings: number,
): Fitted | undefined {
  const sketch = sketchOf(space), onJump = snapVertices(setting, sketch, reach);
  if (!cutEdges(setting, sketch, onJump)) return undefined;
  let jumps = bendEdges(setting, sketch, onJump);
  for (let k = 0; halveSharpEdges(setting, sketch, jumps, onJump); k++) {
    if (k === halvings) return undefined;
    jumps = bendEdges(setting, sketch, onJump);
  }
  const { mesh } = meshOf(sketch);
  const isRegular = sketch.triangles.every((triangle, k) => {
    const [least, greatest] = determinantRange(mesh, k);
    return least > (triangle.some((vertex) => onJump.has(vertex)) ? LEAST_REGULAR * greatest : 0);
  });
  return isRegular ? { sketch, jumps } : undefined;
}
