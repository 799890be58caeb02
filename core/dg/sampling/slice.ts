/** A straight line through a solution, cut where it crosses the curved faces. */
import { faceVertices, lagrangeBasis } from "../../element/basis.ts";
import { solveSmall } from "../../linalg/small_matrix.ts";
import { addScaled, norm } from "../../linalg/vector.ts";
import { beyondSimplex, type Facet, facetOf, type InverseMap } from "./inverse_map.ts";
import type { Sampler } from "./sampler.ts";

/** Crossings closer than this fraction of the line are one: it passes through a vertex or edge. */
const COINCIDENT = 1e-11;
/** Slack for a line that runs along a face or the boundary, relative to the element. */
const GRAZING = 1e-9;

/** The part of the line in one element. Fractions run from 0 at its start to 1 at its end. */
export interface Segment {
  element: number;
  start: number;
  end: number;
}

/** Where the line passes from one element to the next. */
export interface Crossing {
  fraction: number;
  point: number[];
  segments: [Segment, Segment];
  /** The physical fields on either side; their difference is the jump. */
  before: number[];
  after: number[];
}

export class Slice {
  /** In order. Parts of the line outside the mesh have none. */
  readonly segments: Segment[] = [];
  readonly crossings: Crossing[] = [];

  constructor(
    readonly sampler: Sampler,
    readonly from: readonly number[],
    readonly to: readonly number[],
  ) {
    const cuts = this.#cuts();
    for (let k = 1; k < cuts.length; k++) this.#extend(cuts[k - 1], cuts[k]);
    this.segments.slice(1).forEach((next, k) => {
      const last = this.segments[k], fraction = next.start;
      if (last.end !== fraction) return;
      const [before, after] = [last, next].map((side) => this.fieldsIn(side, fraction));
      const point = this.pointAt(fraction);
      this.crossings.push({ fraction, point, segments: [last, next], before, after });
    });
  }

  pointAt(fraction: number): number[] {
    return this.from.map((x, axis) => x + fraction * (this.to[axis] - x));
  }

  /** The fields by one segment's polynomial, which holds up to and at its ends. */
  fieldsIn({ element }: Segment, fraction: number): number[] {
    return this.sampler.fieldsAt(this.sampler.locator.locateIn(element, this.pointAt(fraction)));
  }

  #extend(start: number, end: number): void {
    const location = this.sampler.locator.locate(this.pointAt((start + end) / 2), GRAZING);
    if (!location) return;
    const last = this.segments.at(-1);
    if (last?.element === location.element && last.end === start) last.end = end;
    else this.segments.push({ element: location.element, start, end });
  }

  /** 0, 1, and every fraction between at which the line meets a face. */
  #cuts(): number[] {
    const { dimension, degree } = this.sampler.solution.mesh;
    const faces = Array.from({ length: dimension + 1 }, (_, k) => faceVertices(dimension, k))
      .map((vertices) => facetOf(dimension, vertices));
    const found = this.sampler.locator.maps.flatMap((map) => {
      const origin = map.toLocal(this.from);
      const direction = this.to.map((x, axis) => (x - this.from[axis]) / map.extent[axis]);
      if (!passesNear(map, origin, direction)) return [];
      return faces.flatMap((face) =>
        startingPoints(face, degree)
          .flatMap((start) => intersect(map, face, start, origin, direction) ?? [])
      );
    });
    const cuts = [0];
    for (const fraction of found.sort((a, b) => a - b)) {
      if (fraction > cuts.at(-1)! + COINCIDENT && fraction < 1 - COINCIDENT) cuts.push(fraction);
    }
    return [...cuts, 1];
  }
}

/** Whether the line meets the box that bounds the element. */
function passesNear(map: InverseMap, origin: number[], direction: number[]): boolean {
  let enters = 0, leaves = 1;
  origin.forEach((x, axis) => {
    const reach = 0.5 + map.bulge[axis] + GRAZING;
    const ends = [-reach, reach].map((side) => (0.5 + side - x) / direction[axis]);
    enters = Math.max(enters, Math.min(...ends));
    leaves = Math.min(leaves, Math.max(...ends));
  });
  return enters <= leaves;
}

/** A curved face can be crossed more than once, so it is searched from a lattice of points. */
function startingPoints({ centre, edges }: Facet, degree: number): number[][] {
  return lagrangeBasis(edges.length, 2 * (degree - 1)).points.map((weights) => {
    const point = [...centre];
    edges.forEach((edge, k) => addScaled(point, weights[k] - 1 / (edges.length + 1), edge));
    return point;
  });
}

/** Newton's method for face(reference) = origin + fraction · direction; returns the fraction. */
function intersect(
  map: InverseMap,
  { edges }: Facet,
  start: number[],
  origin: number[],
  direction: number[],
): number | undefined {
  const reference = [...start];
  for (let step = 0; step < 20; step++) {
    const columns = [direction.map((x) => -x), ...map.tangents(reference, edges)];
    const matrix = origin.flatMap((_, row) => columns.map((column) => column[row]));
    const [fraction, ...move] = solveSmall(matrix, map.gap(origin, reference));
    edges.forEach((edge, k) => addScaled(reference, move[k], edge));
    if (!(norm(reference) < 100)) return undefined;
    // Convergence is quadratic, so a step this small leaves only round-off.
    if (norm(move) < 1e-8) return beyondSimplex(reference) <= GRAZING ? fraction : undefined;
  }
  return undefined;
}
