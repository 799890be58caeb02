/** The flow in the plane as loose triangles, some of which can be replaced by others. */
import { lagrangeBasis } from "../../element/basis.ts";
import { elementNodes, INTERIOR, type Mesh, nodeCount, nodePoint } from "../../mesh/mesh.ts";
import { simplexKey } from "../../mesh/topology.ts";
import { nodesOn } from "./extension.ts";
import type { WaveEdge } from "./open_layers.ts";
import { type Plane, planeOf } from "./plane.ts";
import { edgesOf } from "./sketch.ts";

/** One triangle with its flow. */
export interface Piece {
  /** Anticlockwise. */
  corners: number[];
  values: Float64Array;
  /** See `Plane.firstAreas`. */
  firstArea: number;
}

export interface Edge {
  /** The point at its middle. */
  middle: number;
  patch?: number;
  /** Its `ends` run so that the slow side is on their left. */
  wave?: Omit<WaveEdge, "inner">;
}

export class Patchwork {
  readonly points: number[][];
  /** By point: see `Plane.opening`. */
  readonly velocities: number[][];
  /** See `Plane.spare`. */
  readonly spare: Set<number>;
  /** By `simplexKey`. Those that no piece uses any more stay. */
  readonly edges = new Map<string, Edge>();
  /** The plane's cells, in its order. */
  readonly given: Piece[];
  private readonly pieces = new Set<Piece>();
  private readonly stars = new Map<number, Piece[]>();

  constructor(private readonly plane: Plane) {
    const { mesh, faces, values, firstAreas, opening, spare } = plane;
    const size = values.length / firstAreas.length;
    this.points = Array.from({ length: nodeCount(mesh) }, (_, node) => nodePoint(mesh, node));
    this.velocities = this.points.map((_, node) => [opening[2 * node], opening[2 * node + 1]]);
    this.spare = new Set(spare);
    this.given = firstAreas.map((firstArea, cell) => ({
      corners: [...elementNodes(mesh, cell).subarray(0, 3)],
      values: values.subarray(cell * size, (cell + 1) * size),
      firstArea,
    }));
    this.replace([], this.given);
    for (const face of faces) {
      const { sides: [inner], local, patch, family, front, ray } = face;
      const ends = edgesOf(this.given[inner.element].corners)[local];
      this.edges.set(simplexKey(ends), {
        middle: nodesOn(mesh, face).find((node) => !ends.includes(node))!,
        ...patch !== INTERIOR && { patch },
        ...family !== undefined && { wave: { ends, family, front, ray: ray! } },
      });
    }
  }

  has(piece: Piece): boolean {
    return this.pieces.has(piece);
  }

  edge(ends: number[]): Edge {
    return this.edges.get(simplexKey(ends))!;
  }

  /** The pieces that have all these vertices. */
  around(...vertices: number[]): Piece[] {
    return (this.stars.get(vertices[0]) ?? [])
      .filter(({ corners }) => vertices.every((vertex) => corners.includes(vertex)));
  }

  addPoint(place: number[], velocity = [0, 0]): number {
    this.velocities.push(velocity);
    return this.points.push(place) - 1;
  }

  replace(old: Piece[], fresh: Piece[]): void {
    for (const piece of old) {
      this.pieces.delete(piece);
      for (const corner of piece.corners) {
        this.stars.set(corner, this.around(corner).filter((other) => other !== piece));
      }
    }
    for (const piece of fresh) {
      this.pieces.add(piece);
      for (const corner of piece.corners) this.stars.set(corner, [...this.around(corner), piece]);
    }
  }

  /** The six points of a triangle, in the order of an element's nodes. `trial` edges replace its own. */
  nodesOf(corners: number[], trial?: Map<string, Edge>): number[] {
    return lagrangeBasis(2, 2).indices.map((index) => {
      const ends = corners.filter((_, k) => index[k] > 0);
      return ends.length === 1 ? ends[0] : (trial?.get(simplexKey(ends)) ?? this.edge(ends)).middle;
    });
  }

  /** Some triangles as a mesh of their own, whose cells share no nodes. */
  meshOf(triangles: number[][], trial?: Map<string, Edge>): Mesh {
    const nodes = triangles.flatMap((corners) => this.nodesOf(corners, trial));
    return {
      ...this.plane.mesh,
      nodes: Float64Array.from(nodes.flatMap((node) => this.points[node])),
      elements: Int32Array.from(nodes.keys()),
      facePatches: new Int32Array(3 * triangles.length).fill(INTERIOR),
    };
  }

  /** The very plane that was given, if no piece has been replaced. */
  toPlane(): Plane {
    if (this.given.every((piece) => this.has(piece))) return this.plane;
    const { points, plane, velocities, spare } = this, pieces = [...this.pieces];
    const middles = new Map<string, number>(), edgePatches = new Map<string, number>();
    const waveEdges: WaveEdge[] = [];
    pieces.forEach(({ corners }, inner) => {
      for (const ends of edgesOf(corners)) {
        const key = simplexKey(ends), { middle, patch, wave } = this.edges.get(key)!;
        middles.set(key, middle);
        if (patch !== undefined) edgePatches.set(key, patch);
        if (wave?.ends[0] === ends[0]) waveEdges.push({ ...wave, inner });
      }
    });
    const triangles = pieces.map(({ corners }) => corners), { patches } = plane.mesh;
    const sketch = { points, triangles, middles, edgePatches, patches };
    return {
      ...plane,
      ...planeOf(sketch, waveEdges, new Map(velocities.entries()), spare),
      values: Float64Array.from(pieces.flatMap(({ values }) => [...values])),
      firstAreas: pieces.map(({ firstArea }) => firstArea),
    };
  }
}
