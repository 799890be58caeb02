/**
 * Local changes of topology on a curved simplex mesh of any dimension and degree: edge collapse,
 * and the split of an edge, a face or a cell. Changes can be undone, so a policy can try them.
 */
import { lagrangeBasis } from "../../element/basis.ts";
import { combine } from "../../linalg/vector.ts";
import { elementCoordinates } from "../geometry.ts";
import { elementCount, INTERIOR, type Mesh, nodesPerElement } from "../mesh.ts";
import { holdsNodes, liesOnPin, pinTolerance } from "../motion.ts";
import { simplexKey } from "../topology.ts";
import { nodeKey, weldMesh } from "../weld.ts";
import { type Cell, cellNode, childPoints, isValidCell, snapToPatches } from "./cell.ts";
import { linksAgree } from "./link_condition.ts";

/** A child's data, given where its vertices lie in its parent's reference simplex. */
export type Subdivide<Data> = (parent: Data, corners: number[][]) => Data;

export class MeshEditor<Data> {
  /** The cells, oldest first. */
  readonly cells: Set<Cell<Data>> = new Set();
  private readonly stars = new Map<number, Cell<Data>[]>();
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
    const size = nodesPerElement(mesh), cells: Cell<Data>[] = [];
    const length = size * mesh.dimension, all = new Float64Array(elementCount(mesh) * length);
    for (let element = 0; element < elementCount(mesh); element++) {
      const vertices: number[] = [], facePatches: number[] = [];
      for (let k = 0; k < corners; k++) {
        vertices.push(mesh.elements[element * size + k]);
        facePatches.push(mesh.facePatches[element * corners + k]);
      }
      const coordinates = all.subarray(element * length, (element + 1) * length);
      elementCoordinates(mesh, element, mesh.nodes, coordinates);
      cells.push({ vertices, facePatches, coordinates, data: dataOf(element) });
    }
    this.swap([], cells);
  }

  /** The cells that have all of these vertices. */
  star(...vertices: number[]): Cell<Data>[] {
    return (this.stars.get(vertices[0]) ?? [])
      .filter((cell) => vertices.every((vertex) => cell.vertices.includes(vertex)));
  }

  /** The vertices that share an edge with this one. */
  neighbours(vertex: number): number[] {
    const around = new Set(this.star(vertex).flatMap(({ vertices }) => vertices));
    return [...around].filter((other) => other !== vertex);
  }

  position(vertex: number): number[] {
    const [cell] = this.stars.get(vertex)!;
    return cellNode(cell, cell.vertices.indexOf(vertex));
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
    // A boundary face opposite `kept` would vanish with its cell, and leave a hole in the patch.
    const bare = (cell: Cell<Data>): boolean =>
      cell.facePatches[cell.vertices.indexOf(kept)] !== INTERIOR;
    if (dropped.some(bare) || !linksAgree(this, vertex, kept)) return false;
    for (const straight of this.mesh.degree > 1 ? [false, true] : [false]) {
      const moved = this.movedCells(vertex, kept, dropped, straight);
      if (!moved.every((cell) => isValidCell(this.mesh, cell))) continue;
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
    snapToPatches(this.mesh, children, created);
    if (!children.every((cell) => isValidCell(this.mesh, cell))) return undefined;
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
      (cell, node) => cellNode(cells[cell], node),
    );
    return { mesh, data: cells.map((cell) => cell.data) };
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
      indices.forEach((index, k) => twins.set(nodeKey(cell.vertices, index), cellNode(cell, k)));
      const face = cell.vertices.indexOf(vertex);
      uncovered.set(simplexKey(cell.vertices.toSpliced(face, 1)), cell.facePatches[face]);
    }
    const from = this.position(vertex), to = this.position(kept);
    const moved = this.star(vertex).filter((cell) => !dropped.includes(cell)).map((cell) => {
      const local = cell.vertices.indexOf(vertex), vertices = cell.vertices.with(local, kept);
      const corners = vertices.flatMap((corner) => this.position(corner));
      const nodes = indices.flatMap((index, k) => {
        if (index[local] === 0) return cellNode(cell, k);
        const weights = Float64Array.from(index, (n) => n / degree);
        return twins.get(nodeKey(vertices, index)) ??
          (straight
            ? combine(corners, weights, d)
            : cellNode(cell, k).map((x, i) => x + weights[local] * (to[i] - from[i])));
      });
      const facePatches = cell.facePatches.map((patch, face) =>
        uncovered.get(simplexKey(vertices.toSpliced(face, 1))) ?? patch
      );
      return { vertices, facePatches, coordinates: Float64Array.from(nodes), data: cell.data };
    });
    snapToPatches(this.mesh, moved, kept, twins);
    return moved;
  }

  private replace(removed: Cell<Data>[], added: Cell<Data>[]): void {
    this.journal.push({ removed, added });
    this.swap(removed, added);
  }

  private swap(removed: Cell<Data>[], added: Cell<Data>[]): void {
    for (const cell of removed) {
      this.cells.delete(cell);
      for (const vertex of cell.vertices) {
        this.stars.set(vertex, this.stars.get(vertex)!.filter((other) => other !== cell));
      }
    }
    for (const cell of added) {
      this.cells.add(cell);
      for (const vertex of cell.vertices) {
        const star = this.stars.get(vertex);
        if (star) star.push(cell);
        else this.stars.set(vertex, [cell]);
      }
    }
  }
}
