/**
 * Each element's term of B + ω²JᵀJ. It is AᵀA plus the element's matrix over the mesh, where the rows
 * of A are those of W·∂R/∂z and then of ω·∂r/∂z. The columns are its neighbours' unknowns on the shared
 * faces, its own unknowns, and its coordinates.
 */
import type { JacobianBlocks } from "../../dg/assembly/assembly_jobs.ts";
import type { Connections } from "../../dg/assembly/connections.ts";
import { type CliqueTiles, TermWriter } from "../../linalg/cholesky/clique_tiles.ts";
import type { Arena } from "../../linalg/kernels/arena.ts";
import { type Scratch, scratchOf, type Table } from "../../linalg/kernels/arena_map.ts";
import type { Job } from "../../linalg/threads/job.ts";
import { projectStrided } from "../../mesh/motion.ts";
import type { NeglectedSides } from "./neglected_sides.ts";

export interface TermPlan {
  connections: Connections;
  components: number;
  blocks: JacobianBlocks;
  tiles: CliqueTiles;
  /** The element of each clique. */
  elements: Int32Array;
  neglected: NeglectedSides;
  /** What restricts rows from degree p + 1 to degree p, in an element and on a face. */
  restriction: Table;
  faceRestriction: Table;
  roughness: Float64Array;
  /** Each clique's matrix over its coordinates. The job overwrites it. */
  stiffness: number;
  /** Room for an element's rows of A against its own unknowns and coordinates. */
  rows: Scratch;
}

/** The first three are by element. */
export interface TermOrder {
  weights: Float64Array;
  omegas: Float64Array;
  damping?: Float64Array;
  /** The projector of each node that is not free, at projectors[d² · held[node]]; else −1. */
  held: Int32Array;
  projectors: Float64Array;
}

/** The rows that belong to some nodes, after those of `before` others. */
function rowsOf(nodes: ArrayLike<number>, m: number, before = 0): number[] {
  return Array.from(
    { length: nodes.length * m },
    (_, k) => (before + nodes[Math.floor(k / m)]) * m + k % m,
  );
}

class TermWork {
  private readonly writer: TermWriter;
  private readonly rows: number;
  /** The rows of R and of r: for the whole element, and for each view of a face. */
  private readonly ownRows: Int32Array[];
  private readonly faceRows: Int32Array[][];
  private readonly projector: Float64Array;

  /** `constraint` and `enriched` hold the derivatives with the upwind flux and the objective's. */
  constructor(
    private readonly plan: TermPlan,
    private readonly arena: Arena,
    private readonly constraint: Arena,
    private readonly enriched: Arena | undefined,
    thread: number,
  ) {
    const { components: m, connections: { dimension: d, size, views } } = plan;
    const both = (test: ArrayLike<number>, trial: ArrayLike<number>): Int32Array[] =>
      [rowsOf(test, m), rowsOf(trial, m, size.test)].map((rows) => Int32Array.from(rows));
    this.writer = new TermWriter(plan.tiles, arena, thread);
    this.rows = scratchOf(plan.rows, thread);
    this.ownRows = both([...Array(size.test).keys()], [...Array(size.trial).keys()]);
    this.faceRows = views.map(({ test, trial }) => both(test, trial));
    this.projector = new Float64Array(d * d);
  }

  write(order: TermOrder, clique: number): void {
    const { plan, writer, rows } = this,
      { components: m, blocks } = plan,
      element = plan.elements[clique];
    const { dimension: d, size, faceSize, elementSides, sideElements, sideViews } =
      plan.connections;
    const weight = order.weights[element], omega = order.omegas[element];
    const n = faceSize.trial * m, coordinates = size.geometry * d;
    const stiffness = plan.stiffness + clique * coordinates * coordinates;
    writer.begin(clique);
    let column = 0;
    for (let k = element * (d + 1); k < (element + 1) * (d + 1); k++) {
      if (sideElements[elementSides[k] ^ 1] < 0 || plan.neglected[k]) continue;
      const places = this.faceRows[sideViews[elementSides[k]]];
      this.fetch(blocks.across + k * blocks.acrossSize, blocks.acrossSize, plan.faceRestriction);
      writer.addRows(rows, places[0], column, n, weight);
      writer.addRows(rows + blocks.acrossSize, places[1], column, n, omega);
      column += n;
    }
    this.fetch(blocks.own + element * blocks.ownSize, blocks.ownSize, plan.restriction);
    if (order.damping) this.addDamping(order.damping[element]);
    this.holdNodes(order, element, stiffness);
    writer.addRows(rows, this.ownRows[0], column, blocks.width, weight);
    writer.addRows(rows + blocks.ownSize, this.ownRows[1], column, blocks.width, omega);
    writer.finish(stiffness, coordinates);
  }

  /** Fills `rows` with a block of ∂R/∂z, and after it the same block of ∂r/∂z. */
  private fetch(at: number, size: number, restriction: Table): void {
    const { rows, enriched, arena: { reals, kernels } } = this, depth = restriction.columns;
    reals.set(this.constraint.reals.subarray(at, at + size), rows);
    kernels.multiply(restriction.at, rows, rows + size, restriction.rows, depth, size / depth);
    if (enriched) reals.set(enriched.reals.subarray(at, at + size), rows);
  }

  private addDamping(damping: number): void {
    const { components: m, roughness, blocks: { ownSize, width } } = this.plan,
      { reals } = this.arena;
    for (let i = 0, nodes = this.plan.connections.size.trial; i < nodes; i++) {
      for (let j = 0; j < nodes; j++) {
        const at = this.rows + ownSize + (i * width + j) * m,
          entry = damping * roughness[i * nodes + j];
        for (let a = 0; a < m; a++) reals[at + a * (width + 1)] += entry;
      }
    }
  }

  /**
   * Projects the rows and the mesh matrix onto the motions that each node is allowed, and gives the
   * forbidden ones a stiffness of their own.
   */
  private holdNodes(order: TermOrder, element: number, matrix: number): void {
    const { projector, rows, arena: { reals }, plan: { components: m, blocks: { width } } } = this;
    const { dimension: d, size, elementNodes } = this.plan.connections, n = size.geometry * d;
    for (let k = 0; k < size.geometry; k++) {
      const held = order.held[elementNodes[element * size.geometry + k]], first = k * d;
      if (held < 0) continue;
      for (let at = 0; at < d * d; at++) projector[at] = order.projectors[held * d * d + at];
      // As stiff as the node is in all, so that the matrix keeps its scale.
      let total = 0;
      for (let axis = 0; axis < d; axis++) total += reals[matrix + (first + axis) * (n + 1)];
      for (let i = 0; i < (size.test + size.trial) * m; i++) {
        const at = rows + (i + 1) * width - n + first;
        const scale = (i < size.test * m ? order.weights : order.omegas)[element];
        projectStrided(reals, at, 1, projector, d);
        for (let axis = 0; axis < d; axis++) total += (scale * reals[at + axis]) ** 2;
      }
      for (let i = 0; i < n; i++) projectStrided(reals, matrix + i * n + first, 1, projector, d);
      for (let j = 0; j < n; j++) projectStrided(reals, matrix + first * n + j, n, projector, d);
      for (let i = 0; i < d; i++) {
        for (let j = 0; j < d; j++) {
          reals[matrix + (first + i) * n + first + j] += total *
            (Number(i === j) - projector[i * d + j]);
        }
      }
    }
  }
}

export const TERM_JOB: Job<TermPlan, TermOrder> = {
  name: "normal equations",
  open(plan, [arena, constraint, enriched], thread) {
    const work = new TermWork(plan, arena, constraint, enriched, thread);
    return (order, from, end) => {
      for (let clique = from; clique < end; clique++) work.write(order, clique);
    };
  },
};
