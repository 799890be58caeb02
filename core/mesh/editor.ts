/**
 * Local changes of topology on a curved simplex mesh of any dimension and degree: edge collapse,
 * and the split of an edge, a face or a cell. Changes can be undone, so a policy can try them.
 */
import { faceVertices, lagrangeBasis, subsimplexNodes } from "../element/basis.ts";
import { combine, elementCoordinates, simplexDeterminantRange } from "./geometry.ts";
import { elementCount, elementNodes, INTERIOR, type Mesh } from "./mesh.ts";
import { holdsNodes, liesOnPin, pinTolerance } from "./motion.ts";
import { projectOntoShapes } from "./shape.ts";
import { simplexKey } from "./topology.ts";
import { nodeKey, weldMesh } from "./weld.ts";

/** An element that holds its own copy of its nodes. It never changes; an edit replaces it. */
export interface Cell<Data> {
  readonly vertices: readonly number[];
  readonly facePatches: readonly number[];
  readonly coordinates: Float64Array;
  readonly data: Data;
}

/** A child's data, given where its vertices lie in its parent's reference simplex. */
export type Subdivide<Data> = (parent: Data, corners: number[][]) => Data;

/** Stands for the outside, as a vertex joined to every boundary face. */
const OUTSIDE = -1;

export class MeshEditor<Data> {
  /** The cells, oldest first. */
  readonly cells: Set<Cell<Data>> = new Set();
  private readonly stars = new Map<number, Set<Cell<Data>>>();
  private readonly journal: { removed: Cell<Data>[]; added: Cell<Data>[] }[] = [];
  private readonly pinTolerance: number;
  private nextVertex: number;

  constructor(
    readonly mesh: Mesh,
    dataOf: (element: number) => Data,
    private readonly subdivide: Subdivide<Data>,
  ) {
    const corners = mesh.dimension + 1;
    this.nextVertex = mesh.nodes.length;
    this.pinTolerance = pinTolerance(mesh);
    this.swap(
      [],
      Array.from({ length: elementCount(mesh) }, (_, element) => ({
        vertices: [...elementNodes(mesh, element).subarray(0, corners)],
        facePatches: [...mesh.facePatches.subarray(element * corners, (element + 1) * corners)],
        coordinates: elementCoordinates(mesh, element),
        data: dataOf(element),
      })),
    );
  }

  /** The cells that have all of these vertices. */
  star(...vertices: number[]): Cell<Data>[] {
    return [...this.stars.get(vertices[0]) ?? []]
      .filter((cell) => vertices.every((vertex) => cell.vertices.includes(vertex)));
  }

  position(vertex: number): number[] {
    const [cell] = this.stars.get(vertex)!;
    return this.nodeOf(cell, cell.vertices.indexOf(vertex));
  }

  /** The patches on which the simplex with these vertices lies. */
  patchesOf(...vertices: number[]): number[] {
    const patches = this.star(...vertices).flatMap((cell) =>
      cell.facePatches.filter((patch, face) =>
        patch !== INTERIOR && !vertices.includes(cell.vertices[face])
      )
    );
    return [...new Set(patches)];
  }

  /** A point in the history of edits, for `changesSince` and `undo`. */
  mark(): number {
    return this.journal.length;
  }

  /** The cells of the mesh at a mark that are gone, and those that stand in their place. */
  changesSince(mark: number): { removed: Cell<Data>[]; added: Cell<Data>[] } {
    const edits = this.journal.slice(mark), made = edits.flatMap((edit) => edit.added);
    return {
      removed: edits.flatMap((edit) => edit.removed).filter((cell) => !made.includes(cell)),
      added: made.filter((cell) => this.cells.has(cell)),
    };
  }

  undo(mark: number): void {
    for (const { removed, added } of this.journal.splice(mark).reverse()) this.swap(added, removed);
  }

  /** Whether a vertex may slide along its edge to `kept` with the domain and its pins unchanged. */
  mayRemove(vertex: number, kept: number): boolean {
    const alongEdge = this.patchesOf(vertex, kept), { patches, pins } = this.mesh;
    const onPin = (at: number, pin: number): boolean =>
      liesOnPin(this.position(at), pins[pin], this.pinTolerance);
    return this.patchesOf(vertex).every((p) => alongEdge.includes(p) && !holdsNodes(patches[p])) &&
      pins.every((pin, k) => !onPin(vertex, k) || (pin.direction !== undefined && onPin(kept, k)));
  }

  /**
   * Moves `vertex` onto `kept` and drops the cells around their edge. Does nothing, and returns
   * false, if the result would not be a valid mesh of the same domain.
   */
  collapse(vertex: number, kept: number): boolean {
    const dropped = this.star(vertex, kept);
    if (dropped.length === 0 || !this.mayRemove(vertex, kept)) return false;
    const bare = (cell: Cell<Data>): boolean =>
      cell.facePatches[cell.vertices.indexOf(kept)] !== INTERIOR;
    if (dropped.some(bare) || !this.linksAgree(vertex, kept)) return false;
    for (const straight of this.mesh.degree > 1 ? [false, true] : [false]) {
      const moved = this.movedCells(vertex, kept, dropped, straight);
      if (!moved.every((cell) => this.isValid(cell))) continue;
      this.replace(this.star(vertex), moved);
      return true;
    }
    return false;
  }

  /**
   * Puts a new vertex inside the simplex with these vertices, at these barycentric weights, and
   * returns it; or does nothing and returns undefined if a cell would be invalid.
   */
  split(vertices: number[], weights: number[]): number | undefined {
    const { dimension: d, degree } = this.mesh, basis = lagrangeBasis(d, degree);
    const created = this.nextVertex++, parents = this.star(...vertices);
    const children = parents.flatMap((parent) => {
      const local = vertices.map((vertex) => parent.vertices.indexOf(vertex));
      const centre = Array.from({ length: d }, (_, axis) => weights[local.indexOf(axis + 1)] ?? 0);
      return local.map((replaced): Cell<Data> => {
        const corners = lagrangeBasis(d, 1).points.map((at, k) =>
          k === replaced ? centre : [...at]
        );
        const nodes = childPoints(corners, degree)
          .flatMap((point) => combine(parent.coordinates, basis.values(point), d));
        return {
          vertices: parent.vertices.with(replaced, created),
          facePatches: parent.facePatches
            .map((patch, face) => face !== replaced && local.includes(face) ? INTERIOR : patch),
          coordinates: Float64Array.from(nodes),
          data: this.subdivide(parent.data, corners),
        };
      });
    });
    this.snap(children, created);
    if (!children.every((cell) => this.isValid(cell))) return undefined;
    this.replace(parents, children);
    return created;
  }

  /** The mesh as it now stands, with each element's data. */
  finish(): { mesh: Mesh; data: Data[] } {
    const cells = [...this.cells];
    const facePatches = Int32Array.from(cells.flatMap((cell) => cell.facePatches));
    const mesh = weldMesh(
      { ...this.mesh, facePatches },
      cells.map((cell) => cell.vertices),
      (cell, node) => this.nodeOf(cells[cell], node),
    );
    return { mesh, data: cells.map((cell) => cell.data) };
  }

  private nodeOf(cell: Cell<Data>, node: number): number[] {
    const d = this.mesh.dimension;
    return [...cell.coordinates.subarray(node * d, (node + 1) * d)];
  }

  private isValid({ coordinates }: Cell<Data>): boolean {
    const { dimension: d, degree } = this.mesh;
    const [least, greatest] = simplexDeterminantRange(coordinates, d, degree);
    const extent = Math.max(...coordinates.map((x, at) => Math.abs(x - coordinates[at % d])));
    return least > 0.01 * greatest && least > 1e-9 * extent ** d;
  }

  /** The link condition (Dey et al., 1999): the collapse merges only simplices beside the edge. */
  private linksAgree(a: number, b: number): boolean {
    const ofB = this.link(b), ofEdge = this.link(a, b);
    return [...this.link(a)].every((simplex) => !ofB.has(simplex) || ofEdge.has(simplex));
  }

  /** Every simplex that joins the given one to make a simplex of the mesh. */
  private link(...vertices: number[]): Set<string> {
    const keys = new Set<string>();
    for (const cell of this.star(...vertices)) {
      const outer = cell.facePatches.flatMap((patch, face) =>
        patch === INTERIOR || vertices.includes(cell.vertices[face])
          ? []
          : [cell.vertices.with(face, OUTSIDE)]
      );
      for (const simplex of [cell.vertices, ...outer]) {
        const rest = simplex.filter((vertex) => !vertices.includes(vertex));
        for (let mask = 1; mask < 1 << rest.length; mask++) {
          keys.add(simplexKey(rest.filter((_, k) => mask >> k & 1)));
        }
      }
    }
    return keys;
  }

  /**
   * The survivors around `vertex` once it is at `kept`. Nodes that merge take the place of their
   * twins beside `kept`; the others are carried along, or with `straight` lose their curvature.
   */
  private movedCells(
    vertex: number,
    kept: number,
    dropped: Cell<Data>[],
    straight: boolean,
  ): Cell<Data>[] {
    const { dimension: d, degree } = this.mesh, { indices } = lagrangeBasis(d, degree);
    const twins = new Map<string, number[]>(), uncovered = new Map<string, number>();
    for (const cell of dropped) {
      indices.forEach((index, k) => twins.set(nodeKey(cell.vertices, index), this.nodeOf(cell, k)));
      const face = cell.vertices.indexOf(vertex);
      uncovered.set(simplexKey(cell.vertices.toSpliced(face, 1)), cell.facePatches[face]);
    }
    const from = this.position(vertex), to = this.position(kept);
    const moved = this.star(vertex).filter((cell) => !dropped.includes(cell)).map((cell) => {
      const local = cell.vertices.indexOf(vertex), vertices = cell.vertices.with(local, kept);
      const corners = vertices.flatMap((corner) => this.position(corner));
      const nodes = indices.flatMap((index, k) => {
        if (index[local] === 0) return this.nodeOf(cell, k);
        const weights = Float64Array.from(index, (n) => n / degree);
        return twins.get(nodeKey(vertices, index)) ??
          (straight
            ? combine(corners, weights, d)
            : this.nodeOf(cell, k).map((x, i) => x + weights[local] * (to[i] - from[i])));
      });
      const facePatches = cell.facePatches.map((patch, face) =>
        uncovered.get(simplexKey(vertices.toSpliced(face, 1))) ?? patch
      );
      return { vertices, facePatches, coordinates: Float64Array.from(nodes), data: cell.data };
    });
    this.snap(moved, kept, twins);
    return moved;
  }

  /** Puts new cells' boundary nodes beside `vertex` on their patches, except the `settled` ones. */
  private snap(cells: Cell<Data>[], vertex: number, settled?: Map<string, number[]>): void {
    const { dimension: d, degree, patches } = this.mesh, { indices } = lagrangeBasis(d, degree);
    const onPatches = new Map<string, Set<number>>();
    for (const cell of cells) {
      cell.facePatches.forEach((patch, face) => {
        if (patch === INTERIOR) return;
        for (const k of subsimplexNodes(d, degree, ...faceVertices(d, face))) {
          const key = nodeKey(cell.vertices, indices[k]);
          if (indices[k][cell.vertices.indexOf(vertex)] === 0 || settled?.has(key)) continue;
          onPatches.set(key, (onPatches.get(key) ?? new Set<number>()).add(patch));
        }
      });
    }
    for (const cell of onPatches.size > 0 ? cells : []) {
      indices.forEach((index, k) => {
        const found = onPatches.get(nodeKey(cell.vertices, index));
        if (!found) return;
        const shapes = [...found].map((patch) => patches[patch].shape);
        cell.coordinates.set(projectOntoShapes(this.nodeOf(cell, k), shapes), k * d);
      });
    }
  }

  private replace(removed: Cell<Data>[], added: Cell<Data>[]): void {
    this.journal.push({ removed, added });
    this.swap(removed, added);
  }

  private swap(removed: Cell<Data>[], added: Cell<Data>[]): void {
    for (const cell of removed) {
      this.cells.delete(cell);
      for (const vertex of cell.vertices) this.stars.get(vertex)!.delete(cell);
    }
    for (const cell of added) {
      this.cells.add(cell);
      for (const vertex of cell.vertices) {
        this.stars.set(vertex, (this.stars.get(vertex) ?? new Set<Cell<Data>>()).add(cell));
      }
    }
  }
}

/** The nodes of a given degree of a child simplex, in its parent's reference coordinates. */
export function childPoints(corners: number[][], degree: number): number[][] {
  const d = corners.length - 1, linear = lagrangeBasis(d, 1), rows = corners.flat();
  return lagrangeBasis(d, degree).points.map((point) => combine(rows, linear.values(point), d));
}
