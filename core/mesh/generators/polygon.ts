/** Unstructured triangle meshes of a polygon, with holes, arcs and local sizes. */
import { InputError } from "../../input_error.ts";
import { distance } from "../../linalg/vector.ts";
import { seededRandom } from "../../random.ts";
import { checkElementCount } from "../limits.ts";
import type { Mesh, Pin } from "../mesh.ts";
import {
  checkBoundaryEdges,
  divideCurve,
  longestEdge,
  type Scaling,
  traceCurve,
} from "./divide_curve.ts";
import { EQUILATERAL_AREA, fillTriangles } from "./fill_triangles.ts";
import { type Curve, type EdgeSpec, loopCurves, type LoopSpec } from "./outline.ts";
import {
  checkOutline,
  encloses,
  findCrossing,
  type Segment,
  signedArea,
} from "./outline_checks.ts";
import { joinPatches } from "./outline_patches.ts";
import { nearestOnSegment, sizeField, type SizeSource } from "./size_field.ts";
import { straightMesh } from "./straight_mesh.ts";

export interface PolygonOptions {
  points: number[][];
  edges: string | EdgeSpec[];
  /** The edge length, or one for each axis. */
  size: number | number[];
  holes?: LoopSpec[];
  localSizes?: { at?: number[]; boundary?: string; size: number; radius?: number }[];
  /** Growth of the size per unit distance from a smaller one. */
  growth?: number;
  seed?: number;
  /** A vertex is placed at each. */
  pins?: Pin[];
}

/** A vertex of a loop, and the curve that the edge starting there lies on. */
interface LoopVertex {
  point: number[];
  curve: Curve;
}

const DEFAULT_GROWTH = 0.3;
/** A pin this near the boundary, in units of the size, is on it. */
const ON_BOUNDARY = 1e-4;

/** Rounding scaled lengths to this grid makes the mesh the same in any unit of length. */
const GRID = 2 ** -26;
const rounded = (length: number): number => Math.round(length / GRID) * GRID;

function localSources(
  { localSizes = [] }: PolygonOptions,
  curves: Curve[],
  scaled: Scaling,
  unit: number,
): SizeSource[] {
  return localSizes.flatMap(({ at, boundary, size, radius = 0 }, k) => {
    const label = `mesh.localSizes[${k}]`;
    if (!at === !boundary) throw new InputError(`${label}: needs either "at" or "boundary"`);
    if (size > unit || size < 1e-5 * unit) {
      throw new InputError(`${label}.size: must be 1e-5 to 1 times ${unit}, but is ${size}`);
    }
    const places = at ? [{ from: scaled(at), to: scaled(at) }] : curves
      .filter((curve) => curve.name === boundary)
      .flatMap((curve) => traceCurve(curve, scaled, Math.PI / 24));
    if (places.length === 0) throw new InputError(`${label}.boundary: no edge is "${boundary}"`);
    const lengths = { size: rounded(size / unit), radius: rounded(radius / unit) };
    return places.map((place) => ({ ...place, ...lengths }));
  });
}

/** Short edges and tight arcs ask for small triangles beside them. */
function featureSources(curves: Curve[], scaled: Scaling): SizeSource[] {
  return curves.flatMap((curve) => {
    const size = longestEdge(curve, scaled);
    if (size < 1e-5) {
      throw new InputError(`${curve.label}: is over 100,000 times shorter than mesh.size`);
    }
    if (size > 0.5) return [];
    return traceCurve(curve, scaled, Math.PI / 6).map((chord) => ({ ...chord, size, radius: 0 }));
  });
}

/** The fraction of a curve at which a point lies, if it lies on it. */
function fractionOn(curve: Curve, point: number[], scaled: Scaling): number | undefined {
  const chords = traceCurve(curve, scaled), target = scaled(point);
  for (const [k, chord] of chords.entries()) {
    const fraction = (k + nearestOnSegment(target, chord).fraction) / chords.length;
    if (distance(scaled(curve.at(fraction)), target) < ON_BOUNDARY) return fraction;
  }
}

/** The stretches into which the pins on a curve cut it. */
function stretches(curve: Curve, pins: number[][], scaled: Scaling): number[][] {
  const cuts = pins.flatMap((pin) => fractionOn(curve, pin, scaled) ?? []).sort((a, b) => a - b);
  const apart = (a: number, b: number): boolean =>
    distance(scaled(curve.at(a)), scaled(curve.at(b))) > 2 * ON_BOUNDARY;
  const starts = [0, ...cuts.filter((cut, k) => apart(cut, cuts[k - 1] ?? 0) && apart(cut, 1))];
  return starts.map((start, k) => [start, starts[k + 1] ?? 1]);
}

function chordsOf(ring: LoopVertex[], scaled: Scaling): Segment[] {
  return ring.map(({ point, curve }, k) => ({
    from: scaled(point),
    to: scaled(ring[(k + 1) % ring.length].point),
    label: curve.label,
  }));
}

/** The mesh's boundary edges, each directed with the domain on its left, in order of first vertex. */
function directedEdges(rings: Segment[][]): [number, number][] {
  const crossing = findCrossing(rings);
  if (crossing) {
    throw new InputError(
      `${crossing[0]}: is too near ${crossing[1]} for mesh.size; reduce it there`,
    );
  }
  const edges: [number, number][] = [];
  rings.forEach((ring, loop) => {
    const first = edges.length, forwards = (signedArea(ring) > 0) === (loop === 0);
    for (let k = 0; k < ring.length; k++) {
      const from = first + k, to = first + (k + 1) % ring.length;
      edges.push(forwards ? [from, to] : [to, from]);
    }
  });
  return edges;
}

/** A straight-sided mesh of a polygon. It depends on the seed, but not on the unit of length. */
export function polygonMesh(polygon: PolygonOptions): Mesh {
  const units = typeof polygon.size === "number" ? [polygon.size, polygon.size] : polygon.size;
  const [origin] = polygon.points;
  const scaled: Scaling = (point) => point.map((x, k) => rounded((x - origin[k]) / units[k]));
  const loops = [
    loopCurves({ points: polygon.points, edges: polygon.edges }, "mesh"),
    ...(polygon.holes ?? []).map((hole, k) => loopCurves(hole, `mesh.holes[${k}]`)),
  ];
  const curves = loops.flat();
  const sizeAt = sizeField(
    [...localSources(polygon, curves, scaled, units[0]), ...featureSources(curves, scaled)],
    polygon.growth ?? DEFAULT_GROWTH,
  );
  const traced = loops.map((loop) => loop.flatMap((curve) => traceCurve(curve, scaled)));
  const [outerArea, ...holeAreas] = traced.map((loop) => Math.abs(signedArea(loop)));
  checkElementCount(holeAreas.reduce((a, b) => a - b, outerArea) / EQUILATERAL_AREA, "mesh.size");
  checkOutline(traced);

  const pins = (polygon.pins ?? []).map((pin) => pin.point);
  const rings = loops.map((loop) =>
    loop.flatMap((curve) =>
      stretches(curve, pins, scaled)
        .flatMap((stretch) => divideCurve(curve, stretch, scaled, sizeAt))
        .map((fraction): LoopVertex => ({ point: curve.at(fraction), curve }))
    )
  );
  checkBoundaryEdges(rings.flat().length);
  const chords = rings.map((ring) => chordsOf(ring, scaled));
  const innerPins = pins.filter((pin, k) =>
    encloses(chords.flat(), scaled(pin)) &&
    curves.every((curve) => fractionOn(curve, pin, scaled) === undefined) &&
    pins.slice(0, k).every((other) => distance(scaled(other), scaled(pin)) > ON_BOUNDARY)
  );
  const vertices = rings.flat();
  const held = [...vertices.map(({ point }) => point), ...innerPins];
  const edges = directedEdges(chords);
  const fill = fillTriangles(held.map(scaled), edges, sizeAt, seededRandom(polygon.seed ?? 0));

  const { patches, patchOf } = joinPatches(loops);
  const points = fill.points.map((point, vertex) =>
    held[vertex] ?? point.map((x, k) => origin[k] + x * units[k])
  );
  return straightMesh(points, fill.triangles, patches, ([a, b]) => {
    return patchOf.get(vertices[edges[a].includes(b) ? a : b].curve)!;
  });
}
