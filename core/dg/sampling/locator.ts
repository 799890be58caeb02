/** Finds the element that holds a point, through a uniform grid of buckets. */
import { boundingBox } from "../../mesh/geometry.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import { power } from "../../portable_math.ts";
import { beyondSimplex, InverseMap, type Nearest } from "./inverse_map.ts";

/** A point this close to the boundary, as a fraction of the element's extent, counts as inside. */
export const BOUNDARY_TOLERANCE = 0.01;
/** A reference point no further than this outside the simplex is on its face. */
const ON_FACE = 1e-12;
/** Polynomials are trusted this far beyond their simplex. */
const EXTRAPOLATION = 0.05;

export interface Location {
  element: number;
  reference: number[];
}

export class Locator {
  readonly maps: readonly InverseMap[];
  readonly #box: { min: number[]; max: number[] };
  readonly #cellsPerAxis: number;
  readonly #buckets = new Map<number, number[]>();

  constructor(mesh: Mesh) {
    this.maps = Array.from({ length: elementCount(mesh) }, (_, k) => new InverseMap(mesh, k));
    this.#box = boundingBox(mesh);
    this.#cellsPerAxis = Math.ceil(power(this.maps.length, 1 / mesh.dimension));
    this.maps.forEach((map, element) => {
      for (const key of this.#bucketsUnder(map)) {
        if (!this.#buckets.has(key)) this.#buckets.set(key, []);
        this.#buckets.get(key)!.push(element);
      }
    });
  }

  /** A point on a face gets either side; one beyond `tolerance` of the mesh gets undefined. */
  locate(point: ArrayLike<number>, tolerance = BOUNDARY_TOLERANCE): Location | undefined {
    const candidates = (this.#buckets.get(this.#bucketOf(point)) ?? [])
      .map((element) => ({ element, local: this.maps[element].toLocal(point) }))
      .filter(({ element, local }) => this.maps[element].mayHold(local, tolerance));
    for (const { element, local } of candidates) {
      const reference = this.maps[element].invert(local);
      if (reference && beyondSimplex(reference) <= ON_FACE) return { element, reference };
    }
    let best: Location | undefined, least = tolerance;
    for (const { element, local } of candidates) {
      const { reference, distance } = this.#search(element, local);
      if (distance > least) continue;
      best = { element, reference };
      least = distance;
    }
    return best;
  }

  /** The place in one given element that best stands for a point in it or on its boundary. */
  locateIn(element: number, point: ArrayLike<number>): Location {
    const local = this.maps[element].toLocal(point), reference = this.maps[element].invert(local);
    if (reference && beyondSimplex(reference) <= 1e-8) return { element, reference };
    return { element, reference: this.#search(element, local).reference };
  }

  /**
   * The careful search. Newton's method from the centroid can miss in a thin curved element, but
   * from the nearest point of a facet it has only the short way across to go.
   */
  #search(element: number, local: number[]): Nearest {
    const map = this.maps[element], nearest = map.nearestOnFacets(local);
    const roots = nearest.map(({ reference }) => map.invert(local, reference));
    const inside = roots.find((root) => root && beyondSimplex(root) <= ON_FACE);
    if (inside) return { reference: inside, distance: 0 };
    const beyond = roots[0] && beyondSimplex(roots[0]) <= EXTRAPOLATION ? roots[0] : undefined;
    return { reference: beyond ?? nearest[0].reference, distance: nearest[0].distance };
  }

  #cell(x: number, axis: number): number {
    const { min, max } = this.#box, n = this.#cellsPerAxis;
    return Math.max(0, Math.min(n - 1, Math.floor(n * (x - min[axis]) / (max[axis] - min[axis]))));
  }

  #bucketOf(point: ArrayLike<number>): number {
    const cells = this.#box.min.map((_, axis) => this.#cell(point[axis], axis));
    return cells.reduce((key, cell) => key * this.#cellsPerAxis + cell);
  }

  #bucketsUnder({ min, extent, bulge }: InverseMap): number[] {
    return min.reduce((keys, low, axis) => {
      const margin = (bulge[axis] + BOUNDARY_TOLERANCE) * extent[axis];
      const first = this.#cell(low - margin, axis);
      const length = this.#cell(low + extent[axis] + margin, axis) - first + 1;
      return keys.flatMap((key) =>
        Array.from({ length }, (_, k) => key * this.#cellsPerAxis + first + k)
      );
    }, [0]);
  }
}
