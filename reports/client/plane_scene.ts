/** Turns a 2D mesh, or a plane cut through a 3D one, into flat triangles and segments. */
import { lagrangeBasis } from "../../core/element/basis.ts";
import { elementCount, elementSampler, type Vertex } from "./element_sampler.ts";
import { faceLattices, simplexLattice } from "./lattice.ts";
import type { Frame, Picture } from "./picture.ts";

export type Cut = Picture["cut"];

export interface PlaneScene {
  triangles: Vertex[][];
  lines: Record<"mesh" | "boundary" | "shock" | "contact", Vertex[][]>;
}

/** About how many small simplices to make: smooth to the eye, and quick enough to drag. */
const CELL_BUDGET = 60_000;

/** Where a plane meets a small simplex: a triangle's segment, or a tetrahedron's triangles. */
export function cutSimplex(simplex: Vertex[], { axis, at }: Cut): Vertex[][] {
  const below = simplex.filter((vertex) => vertex[axis] < at);
  if (below.length === 0 || below.length === simplex.length) return [];
  const crossings = simplex.filter((vertex) => vertex[axis] >= at).flatMap((high) =>
    below.map((low) => {
      const fraction = (at - low[axis]) / (high[axis] - low[axis]);
      return low.map((start, k) => start + fraction * (high[k] - start)) as Vertex;
    })
  );
  return crossings.length === 4 ? [crossings.slice(0, 3), crossings.slice(1)] : [crossings];
}

/** Whether an element may reach a plane. A curved one can bulge a little beyond its nodes. */
function nearCut(frame: Frame, element: number, { axis, at }: Cut): boolean {
  const { size } = lagrangeBasis(frame.dimension, frame.geometryDegree);
  const heights = frame.elements.slice(element * size, (element + 1) * size)
    .map((node) => frame.coordinates[axis][node]);
  const low = Math.min(...heights), high = Math.max(...heights), bulge = 0.25 * (high - low);
  return low - bulge <= at && at <= high + bulge;
}

export function planeScene(frame: Frame, variable: number, cut?: Cut): PlaneScene {
  const { dimension } = frame;
  const shown = new Set(
    Array.from({ length: elementCount(frame) }, (_, element) => element)
      .filter((element) => !cut || nearCut(frame, element, cut)),
  );
  const linear = frame.geometryDegree === 1 && frame.valueDegree <= 1;
  const affordable = Math.floor((CELL_BUDGET / shown.size) ** (1 / dimension));
  const divisions = linear ? 1 : Math.max(3, Math.min(16, affordable));
  const flatten = (cells: Vertex[][]): Vertex[][] =>
    cut ? cells.flatMap((cell) => cutSimplex(cell, cut)) : cells;

  const inside = elementSampler(frame, variable, simplexLattice(dimension, divisions));
  const sides = faceLattices(dimension, frame.geometryDegree === 1 ? 1 : divisions)
    .map((lattice) => elementSampler(frame, variable, lattice));
  const faceLines = (element: number, face: number): Vertex[][] =>
    shown.has(element) ? flatten(sides[face](element)) : [];
  const trackedLines = (kind: string): Vertex[][] =>
    frame.tracked.filter((face) => face.kind === kind)
      .flatMap(({ element, face }) => faceLines(element, face));
  return {
    triangles: [...shown].flatMap((element) => flatten(inside(element))),
    lines: {
      mesh: [...shown].flatMap((element) => sides.flatMap((_, face) => faceLines(element, face))),
      boundary: frame.boundary.flatMap(([element, face]) => faceLines(element, face)),
      shock: trackedLines("shock"),
      contact: trackedLines("contact"),
    },
  };
}
