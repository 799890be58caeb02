/** Structured simplex meshes of a box, in one to three dimensions. */
import { seededRandom } from "../../random.ts";
import { checkElementCount } from "../limits.ts";
import type { Mesh, Pin } from "../mesh.ts";
import { orientedMeasure } from "../points.ts";
import { boxSideOf, boxSides, checkCorners, gridIndices, kuhnSimplices } from "./grid.ts";
import { straightMesh, vertexStars } from "./straight_mesh.ts";

export interface BoxOptions {
  min: number[];
  max: number[];
  cells: number[];
  diagonal?: "up-left" | "up-right" | "alternating";
  /** Largest random shift of a vertex along each axis, as a fraction of a cell. */
  jitter?: number;
  seed?: number;
  /** The nearest grid planes are moved onto these. Lines must run along an axis. */
  pins?: Pin[];
}

/** Jitter leaves every simplex at least this share of its measure. */
const LEAST_SHARE = 0.25;

/** Grid planes along an axis. Each of `through` takes the nearest free plane, or else a new one. */
function gridPlanes(low: number, high: number, cells: number, through: number[]): number[] {
  const planes = Array.from({ length: cells + 1 }, (_, n) => low + (high - low) * n / cells);
  planes[cells] = high;
  const held = new Set([low, high]);
  for (const place of through) {
    if (held.has(place) || place < low || place > high) continue;
    const above = planes.findIndex((plane) => plane >= place);
    const nearest = planes[above] - place <= place - planes[above - 1] ? above : above - 1;
    const gap = Math.abs(planes[nearest] - place);
    if (!held.has(planes[nearest])) planes[nearest] = place;
    else if (gap > 1e-9 * (high - low)) planes.splice(above, 0, place);
    held.add(place);
  }
  return planes;
}

function diagonalSteps(cell: number[], diagonal: BoxOptions["diagonal"]): number[] {
  if (diagonal === "alternating") return cell.map((n) => n % 2 === 0 ? 1 : -1);
  return cell.map((_, axis) => axis === 0 && diagonal !== "up-right" ? -1 : 1);
}

/** Shifts vertices at random, along their sides and pinned lines, without flattening a simplex. */
function jitterVertices(points: number[][], simplices: number[][], box: BoxOptions): void {
  const { min, max, cells, jitter = 0, pins = [] } = box;
  const random = seededRandom(box.seed ?? 0);
  const start = [...points];
  const share = (simplex: number[]): number =>
    orientedMeasure(simplex.map((v) => points[v])) / orientedMeasure(simplex.map((v) => start[v]));
  vertexStars(points.length, simplices).forEach((star, vertex) => {
    const from = start[vertex];
    const holds = pins.filter((pin) =>
      from.every((x, axis) => x === pin.point[axis] || pin.direction?.[axis])
    );
    const shift = from.map((x, axis) => {
      const free = x > min[axis] && x < max[axis] && holds.every((pin) => pin.direction?.[axis]);
      return (2 * random() - 1) * (free ? jitter * (max[axis] - min[axis]) / cells[axis] : 0);
    });
    for (const fraction of [1, 0.5, 0.25, 0]) {
      points[vertex] = from.map((x, axis) => x + fraction * shift[axis]);
      if (star.every((simplex) => share(simplex) >= LEAST_SHARE)) break;
    }
  });
}

/** A straight-sided mesh of a box, whose sides are named after the axes: xmin, xmax and so on. */
export function boxMesh(box: BoxOptions, axisNames: string[]): Mesh {
  const { min, max, cells, pins = [] } = box;
  checkCorners(min, max);
  const planes = cells.map((count, axis) => {
    checkElementCount(count, "mesh.cells");
    const through = pins.filter((pin) => !pin.direction?.[axis]).map((pin) => pin.point[axis]);
    return gridPlanes(min[axis], max[axis], count, through);
  });
  const counts = planes.map((list) => list.length - 1);
  checkElementCount(counts.reduce((total, n, axis) => total * n * (axis + 1), 1), "mesh.cells");

  const vertexAt = (index: number[]): number =>
    index.reduceRight((vertex, n, axis) => vertex * planes[axis].length + n, 0);
  const points = gridIndices(planes.map((list) => list.length))
    .map((index) => index.map((n, axis) => planes[axis][n]));
  const simplices = gridIndices(counts)
    .flatMap((cell) => kuhnSimplices(cell, diagonalSteps(cell, box.diagonal)))
    .map((path) => path.map(vertexAt));
  if (box.jitter) jitterVertices(points, simplices, box);

  const sideOf = (face: number[]): number =>
    boxSideOf(face.map((vertex) => points[vertex]), min, max);
  return straightMesh(points, simplices, boxSides(min, max, axisNames), sideOf);
}
