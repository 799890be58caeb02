/** Joins the edges on jumps into smooth curves. */
import { groupBy } from "../../group_by.ts";
import { distance, dot, norm } from "../../linalg/vector.ts";
import { simplexKey } from "../../mesh/topology.ts";
import type { Setting } from "../setting.ts";
import type { Fitted, JumpEdge } from "./fit_jumps.ts";
import { listEdges, type Sketch } from "./sketch.ts";

/** The cosine of the sharpest corner that a curve may have, and of its least angle to a boundary's normal. */
const SMOOTH = 0.95, GRAZING = 0.3;

/** A vertex of a curve, or the middle of one of its edges. */
export interface Station {
  point: number;
  /** Of unit length, towards the curve's left. */
  normal: number[];
  /** The boundary that the curve ends on here. */
  patch?: number;
}

/** Its edges follow each other, and edge k has the stations 2k to 2k + 2. A closed one repeats its first. */
export interface Curve {
  edges: JumpEdge[];
  stations: Station[];
}

const unit = (vector: number[]): number[] => vector.map((part) => part / norm(vector));
const turned = ([x, y]: number[]): number[] => [-y, x];

/** The direction in which a point moves to advance by one along a normal, while it keeps to a straight boundary. */
export function advancing(normal: number[], wall?: number[]): number[] {
  if (!wall) return normal;
  const along = turned(wall);
  return along.map((part) => part / dot(along, normal));
}

/**
 * The way in which each station moves to advance by one. The ends of an open curve slide along their
 * boundaries, and the stations between share out that sliding, so that none is overrun.
 */
export function directionsOf({ points, patches }: Sketch, { stations }: Curve): number[][] {
  const [first, last] = [stations[0], stations.at(-1)!].map(({ normal, patch }) => {
    const shape = patches[patch ?? -1]?.shape;
    return dot(
      advancing(normal, shape?.type === "plane" ? shape.normal : undefined),
      turned(normal),
    );
  });
  const arcs = [0];
  stations.slice(1).forEach(({ point }, k) =>
    arcs.push(arcs[k] + distance(points[stations[k].point], points[point]))
  );
  return stations.map(({ normal }, k) => {
    const slide = first + (last - first) * arcs[k] / arcs.at(-1)!;
    return turned(normal).map((part, axis) => normal[axis] + slide * part);
  });
}

/** The mean of the wave velocities along a curve. The nodes of a closed one go with it, or they would bunch. */
export function driftAt(
  { physics }: Setting,
  point: number[],
  normal: number[],
  state: number[],
): number[] {
  const along = turned(normal),
    m = state.length,
    { slope } = physics.fluxAlong(state, point, along);
  return along.map((part) => part * state.reduce((sum, _, k) => sum + slope[k * (m + 1)], 0) / m);
}

/** To the left of an edge, at its start, middle and end. */
function normalsOf({ points, middles }: Sketch, ends: number[]): number[][] {
  const [a, middle, b] = [ends[0], middles.get(simplexKey(ends))!, ends[1]].map((k) => points[k]);
  return [0, 0.5, 1].map((s) => {
    const [dx, dy] = a.map((x, k) =>
      (4 * s - 3) * x + (4 - 8 * s) * middle[k] + (4 * s - 1) * b[k]
    );
    return unit([-dy, dx]);
  });
}

function chains(jumps: JumpEdge[]): JumpEdge[][] | undefined {
  const meeting = groupBy(
    jumps.flatMap((edge) => edge.ends.map((end) => ({ end, edge }))),
    ({ end }) => end,
  );
  if ([...meeting.values()].some((all) => all.length > 2)) return undefined;
  const starts = [...meeting].sort(([, a], [, b]) => a.length - b.length).map(([vertex]) => vertex);
  const used = new Set<JumpEdge>();
  return starts.map((start) => {
    const chain: JumpEdge[] = [];
    for (let at = start;;) {
      const edge = meeting.get(at)!.find(({ edge }) => !used.has(edge))?.edge;
      if (!edge) return chain;
      used.add(edge);
      const { ends, triangles } = edge;
      chain.push(
        ends[0] === at ? edge : { ends: ends.toReversed(), triangles: triangles.toReversed() },
      );
      at = chain.at(-1)!.ends[1];
    }
  }).filter((chain) => chain.length > 0);
}

/** The one straight boundary that a vertex lies on, if the curve meets it steeply enough. */
function endPatch(sketch: Sketch, { point, normal }: Station): number | undefined {
  const found = listEdges(sketch).filter(({ ends, triangles }) =>
    triangles.length === 1 && ends.includes(point)
  )
    .map(({ ends }) => sketch.edgePatches.get(simplexKey(ends))!);
  const shape = sketch.patches[found[0]]?.shape;
  if (shape?.type !== "plane" || found[0] !== found[1]) return undefined;
  return norm(advancing(normal, shape.normal)) < 1 / GRAZING ? found[0] : undefined;
}

function curveOf(sketch: Sketch, edges: JumpEdge[]): Curve | undefined {
  const normals = edges.map(({ ends }) => normalsOf(sketch, ends)), last = edges.at(-1)!.ends[1];
  const isClosed = edges[0].ends[0] === last, stations: Station[] = [];
  for (const [k, { ends }] of edges.entries()) {
    const [own, middle] = normals[k], before = k > 0 || isClosed ? normals.at(k - 1)![2] : own;
    if (dot(own, before) < SMOOTH) return undefined;
    stations.push({ point: ends[0], normal: unit(own.map((part, axis) => part + before[axis])) });
    stations.push({ point: sketch.middles.get(simplexKey(ends))!, normal: middle });
  }
  stations.push(isClosed ? stations[0] : { point: last, normal: normals.at(-1)![2] });
  if (isClosed) return { edges, stations };
  const ends = [stations[0], stations.at(-1)!];
  for (const end of ends) end.patch = endPatch(sketch, end);
  return ends.every(({ patch }) => patch !== undefined) ? { edges, stations } : undefined;
}

/** Undefined if jumps meet, or one has a corner, or ends anywhere but on a straight boundary. */
export function findCurves({ sketch, jumps }: Fitted): Curve[] | undefined {
  const curves = chains(jumps)?.map((edges) => curveOf(sketch, edges));
  return curves?.every((curve) => curve !== undefined) ? curves : undefined;
}
