/** Turns a file's cells into positively oriented simplices. */
import { lagrangeBasis } from "../../element/basis.ts";
import { InputError } from "../../input_error.ts";
import { distance, largest } from "../../linalg/vector.ts";
import { memoize } from "../../memoize.ts";
import { simplexMeasure } from "../geometry.ts";
import { checkElementCount } from "../limits.ts";
import { orientedMeasure } from "../points.ts";
import { simplexKey } from "../topology.ts";
import { GMSH_PARTS, quadrilateralNodeOrder, simplexNodeOrder } from "./node_order.ts";
import type { RawCell, RawMesh } from "./raw_mesh.ts";

export interface Simplices {
  dimension: number;
  degree: number;
  /** How many cells the file gave, before quadrilaterals were split. */
  cellCount: number;
  /** Each with the tag of its cell, and its node tags in `lagrangeBasis` order. */
  simplices: { tag: number; nodes: number[] }[];
  pointOf(node: number): number[];
}

/** The spare coordinates may vary by this share of the mesh's extent. */
const FLATNESS = 1e-6;
/** Beyond this, products of coordinates overflow. */
const LARGEST_COORDINATE = 1e50;

export function cellVertices({ type, nodes }: RawCell): number[] {
  return nodes.slice(0, type.shape === "quadrilateral" ? 4 : type.dimension + 1);
}

/** The file's place for each node of `lagrangeBasis`. */
const simplexPlaces = memoize((dimension: number, degree: number): number[] => {
  const listed = simplexNodeOrder(dimension, degree, GMSH_PARTS).map(String);
  return lagrangeBasis(dimension, degree).indices.map((index) => listed.indexOf(String(index)));
});

/** The same, for the triangle on three corners of a quadrilateral. */
const halfPlaces = memoize((degree: number, ...corners: number[]): number[] => {
  const grid = quadrilateralNodeOrder(degree), listed = grid.map(String);
  return lagrangeBasis(2, degree).indices.map((index) => {
    const along = (axis: number): number =>
      corners.reduce((sum, corner, k) => sum + index[k] * grid[corner][axis] / degree, 0);
    return listed.indexOf(`${along(0)},${along(1)}`);
  });
});

/** Where each node goes when the first two vertices are swapped. */
const mirrorPlaces = memoize((dimension: number, degree: number): number[] => {
  const { indices, nodeAt } = lagrangeBasis(dimension, degree);
  return indices.map(([a, b, ...rest]) => nodeAt([b, a, ...rest]));
});

/** The two triangles on the shorter diagonal, or on the only one inside a concave quadrilateral. */
function halves(corners: number[][]): number[][] {
  const splits = [[[0, 1, 2], [0, 2, 3]], [[1, 2, 3], [1, 3, 0]]];
  if (distance(corners[1], corners[3]) < (1 - 1e-9) * distance(corners[0], corners[2])) {
    splits.reverse();
  }
  const sign = (half: number[]): number => Math.sign(orientedMeasure(half.map((k) => corners[k])));
  return splits.find(([first, second]) => sign(first) * sign(second) > 0) ?? splits[0];
}

/** The cells of the highest dimension. Gmsh 2.2 repeats a cell for each group that it is in. */
function domainCells({ cells }: RawMesh, fileName: string): RawCell[] {
  const dimension = largest(cells.map((cell) => cell.type.dimension));
  if (dimension < 1) throw new InputError(`${fileName}: the mesh has no elements`);
  const distinct = new Map<string, RawCell>();
  for (const cell of cells) {
    if (cell.type.dimension === dimension) distinct.set(simplexKey(cellVertices(cell)), cell);
  }
  const domain = [...distinct.values()], [first] = domain;
  const odd = domain.find((cell) => cell.type.order !== first.type.order);
  if (odd) {
    throw new InputError(
      `${fileName}: element ${odd.tag} is of order ${odd.type.order} and element ${first.tag} ` +
        `of order ${first.type.order}; all must be of one order`,
    );
  }
  return domain;
}

/** Checks that the cells' nodes exist, and that they vary only along the cells' own axes. */
function checkNodes(cells: RawCell[], { nodes }: RawMesh, fileName: string): void {
  const low = [Infinity, Infinity, Infinity], high = low.map((x) => -x);
  for (const cell of cells) {
    for (const node of cell.nodes) {
      const point = nodes.get(node);
      if (!point?.every((x) => Math.abs(x) < LARGEST_COORDINATE)) {
        const fault = point ? `is at (${point.join(", ")})` : "the file does not define";
        throw new InputError(`${fileName}: element ${cell.tag} has node ${node}, which ${fault}`);
      }
      point.forEach((x, axis) => {
        low[axis] = Math.min(low[axis], x);
        high[axis] = Math.max(high[axis], x);
      });
    }
  }
  const { dimension, shape } = cells[0].type, extent = high.map((x, axis) => x - low[axis]);
  const spare = extent.findIndex((x, axis) => axis >= dimension && x > FLATNESS * largest(extent));
  if (spare < 0) return;
  throw new InputError(
    `${fileName}: a mesh of ${shape}s must have constant ${"xyz"[spare]}, but it runs from ` +
      `${low[spare]} to ${high[spare]}; if this is only the boundary, put the domain in a ` +
      "physical group too, and mesh it in its full dimension",
  );
}

export function toSimplices(raw: RawMesh, fileName: string): Simplices {
  const cells = domainCells(raw, fileName), { dimension, order: degree } = cells[0].type;
  checkNodes(cells, raw, fileName);
  const pointOf = (node: number): number[] => raw.nodes.get(node)!.slice(0, dimension);
  const simplices = cells.flatMap((cell) => {
    const parts = cell.type.shape === "quadrilateral"
      ? halves(cellVertices(cell).map(pointOf)).map((half) => halfPlaces(degree, ...half))
      : [simplexPlaces(dimension, degree)];
    return parts.map((places) => {
      const nodes = places.map((place) => cell.nodes[place]);
      const measure = simplexMeasure(Float64Array.from(nodes.flatMap(pointOf)), dimension, degree);
      const turned = measure < 0 ? mirrorPlaces(dimension, degree).map((k) => nodes[k]) : nodes;
      return { tag: cell.tag, nodes: turned };
    });
  });
  checkElementCount(simplices.length, fileName);
  return { dimension, degree, cellCount: cells.length, simplices, pointOf };
}
