/** Replaces a few triangles by others with the same outline. The flow is projected, and keeps its totals. */
import { Locator } from "../../dg/sampling/locator.ts";
import { distance, largest, smallest } from "../../linalg/vector.ts";
import { determinantRange, elementMeasure, mapPoint, meshMeasure } from "../../mesh/geometry.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import { gaussSamples, isPhysicalCell, projected, stateIn, totals } from "../cell_values.ts";
import type { Setting } from "../setting.ts";
import type { Edge, Patchwork, Piece } from "./patchwork.ts";
import { edgesOf } from "./sketch.ts";

/** One way to fill a cavity: its triangles, and those of their edges that are new, by `simplexKey`. */
export interface Filling {
  triangles: number[][];
  edges?: Map<string, Edge>;
}

export const asItIs = (pieces: Piece[]): Filling => ({
  triangles: pieces.map(({ corners }) => corners),
});

/** The worst triangle's least Jacobian over the square of its longest edge. Half a square has 0.5. */
export function qualityOf(work: Patchwork, { triangles, edges }: Filling): number {
  const mesh = work.meshOf(triangles, edges);
  return smallest(triangles.map((corners, k) => {
    const lengths = edgesOf(corners).map(([a, b]) => distance(work.points[a], work.points[b]));
    return determinantRange(mesh, k)[0] / largest(lengths) ** 2;
  }));
}

const joined = (cells: Float64Array[]): Float64Array =>
  Float64Array.from(cells.flatMap((values) => [...values]));

function transferred(setting: Setting, work: Patchwork, old: Piece[], to: Mesh): Float64Array[] {
  const from = work.meshOf(asItIs(old).triangles), locator = new Locator(from);
  const m = setting.physics.components;
  const stateAt = (place: number[]): number[] => {
    const found = locator.locate(place);
    if (!found) return new Array(m).fill(NaN);
    return stateIn(setting, old[found.element].values, found.reference);
  };
  const cells = Array.from(
    { length: elementCount(to) },
    (_, cell) => projected(setting, gaussSamples(setting, (at) => stateAt(mapPoint(to, cell, at)))),
  );
  const [before] = totals(setting, from, joined(old.map(({ values }) => values)));
  const [after] = totals(setting, to, joined(cells)), area = meshMeasure(to);
  return cells.map((values) =>
    values.map((value, at) => value + (before[at % m] - after[at % m]) / area)
  );
}

/**
 * Takes the best of the fillings, and says whether it did: its quality must exceed `least`, and its
 * flow must be physical. The new triangles share `firstArea`.
 */
export function refill(
  setting: Setting,
  work: Patchwork,
  old: Piece[],
  fillings: Filling[],
  { least, firstArea }: { least: number; firstArea: number },
): boolean {
  const qualities = fillings.map((filling) => qualityOf(work, filling)), best = largest(qualities);
  if (!(best > Math.max(0, least))) return false;
  const { triangles, edges } = fillings[qualities.indexOf(best)];
  const mesh = work.meshOf(triangles, edges), cells = transferred(setting, work, old, mesh);
  const isSound = (values: Float64Array): boolean =>
    values.every(Number.isFinite) && isPhysicalCell(setting, values);
  if (!cells.every(isSound)) return false;
  const perArea = firstArea / meshMeasure(mesh);
  edges?.forEach((edge, key) => work.edges.set(key, edge));
  work.replace(
    old,
    triangles.map((corners, k) => (
      { corners, values: cells[k], firstArea: perArea * elementMeasure(mesh, k) }
    )),
  );
  return true;
}
