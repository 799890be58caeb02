/** The mesh terms of each element, from kernels at its samples. sample_formulas.ts has the layouts. */
import { type LaneFunction, type LaneKernel, openLanes } from "../../formula/lanes/lane_kernel.ts";
import type { Arena } from "../../linalg/kernels/arena.ts";
import { type Scratch, scratchOf, type Table, timesTable } from "../../linalg/kernels/arena_map.ts";
import type { Job } from "../../linalg/threads/job.ts";
import { power } from "../../portable_math.ts";
import type { ShapeOptions } from "./distortion.ts";
import type { Purpose } from "./sample_formulas.ts";

/** Below, n counts nodes, s samples, and k the columns of z. */
export interface MeshTermPlan {
  dimension: number;
  samples: number;
  kernels: Record<Purpose, LaneKernel>;
  /** n by (k, s); its transpose; and (k, k', s) by the pairs n' ≤ n. */
  tangents: Table;
  slopes: Table;
  curvatures: Table;
  /** By element: its reference Jacobian, factor and stiffness; and, in the integers, its nodes. */
  references: number;
  elementNodes: number;
  /** By node. */
  places: number;
  displacement: number;
  /** By element: its f_msh or its strain; and its gradient and Hessian, at [n][axis]. */
  values: number;
  gradients: number;
  hessians: number;
  /** An element's coordinates and then its displacement, at [axis][n]. */
  coordinates: Scratch;
  uniforms: Scratch;
  input: Scratch;
  output: Scratch;
  /** The two gradients and the Hessian, as the tables leave them. */
  sums: Scratch;
}

export interface MeshTermOrder extends Omit<ShapeOptions, "ideal"> {
  purpose: Purpose;
  /** The weights of f_msh, of the positive part of its curvature (0 or 1), and of the elasticity. */
  weight: number;
  curvature: number;
  regularisation: number;
}

/** The places of `WEIGHTS`, and then of the reference Jacobian, among the uniform inputs. */
const BENDING = 0, SWELLING = 1, CURVATURE = 2, ELASTICITY = 3, REFERENCE = 4;

class MeshTermWork {
  private readonly kernels: Record<Purpose, LaneFunction>;
  private readonly coordinates: number;
  private readonly uniforms: number;
  private readonly input: number;
  private readonly output: number;
  private readonly sums: number;
  private readonly total: Float64Array;

  constructor(private readonly plan: MeshTermPlan, private readonly arena: Arena, thread: number) {
    const { energy, model, strain } = plan.kernels;
    const open = (kernel: LaneKernel): LaneFunction => openLanes(kernel, arena);
    this.kernels = { energy: open(energy), model: open(model), strain: open(strain) };
    this.coordinates = scratchOf(plan.coordinates, thread);
    this.uniforms = scratchOf(plan.uniforms, thread);
    this.input = scratchOf(plan.input, thread);
    this.output = scratchOf(plan.output, thread);
    this.sums = scratchOf(plan.sums, thread);
    this.total = new Float64Array(plan.dimension * plan.tangents.rows);
  }

  run(order: MeshTermOrder, element: number): void {
    const { plan, arena, coordinates, uniforms, input, output } = this, { reals } = arena;
    const { dimension: d, samples, tangents } = plan, { purpose, exponent } = order;
    const reference = plan.references + element * (d * d + 2);
    const factor = reals[reference + d * d], weight = factor * order.weight;
    for (let k = 0; k < d * d; k++) reals[uniforms + REFERENCE + k] = reals[reference + k];
    this.gather(element, plan.places, coordinates);
    if (purpose === "strain") {
      this.gather(element, plan.displacement, coordinates + d * tangents.rows);
    }
    timesTable(arena, coordinates, purpose === "strain" ? 2 * d : d, tangents, input);
    if (purpose === "strain") {
      this.kernels.strain(input, uniforms, output, samples);
      let largest = 0;
      for (let s = 0; s < samples; s++) largest = Math.max(largest, reals[output + s]);
      reals[plan.values + element] = largest;
      return;
    }
    // The centroid does not bend against itself, so that mean is over the other samples.
    reals[uniforms + BENDING] = weight * order.bending / (samples - 1);
    reals[uniforms + SWELLING] = weight * order.swelling / samples;
    this.kernels.energy(input, uniforms, output, samples);
    const residual = this.sum(output) / samples;
    const pull = weight * order.strictness * power(residual, exponent - 1);
    reals[plan.values + element] = pull * residual / exponent + this.sum(output + samples);
    if (purpose === "energy") return;
    reals[uniforms + CURVATURE] = order.curvature * pull / samples;
    reals[uniforms + ELASTICITY] = factor * order.regularisation * reals[reference + d * d + 1] /
      samples;
    this.kernels.model(input, uniforms, output, samples);
    this.writeModel(element, pull, Math.max(0, exponent - 1) * pull / residual);
  }

  private gather(element: number, byNode: number, to: number): void {
    const { dimension: d, elementNodes, tangents: { rows: nodes } } = this.plan;
    const { reals, integers } = this.arena;
    for (let n = 0; n < nodes; n++) {
      const from = byNode + d * integers[elementNodes + element * nodes + n];
      for (let axis = 0; axis < d; axis++) reals[to + axis * nodes + n] = reals[from + axis];
    }
  }

  private sum(row: number): number {
    let sum = 0;
    for (let s = 0; s < this.plan.samples; s++) sum += this.arena.reals[row + s];
    return sum;
  }

  /** `pull` and `bend` are the first and second derivatives of the shape term by R_msh. */
  private writeModel(element: number, pull: number, bend: number): void {
    const { plan, arena, output, sums, total } = this, { reals } = arena;
    const { dimension: d, slopes, curvatures } = plan, nodes = slopes.columns, size = nodes * d;
    const gradient = plan.gradients + element * size,
      hessian = plan.hessians + element * size * size;
    const blocks = sums + 2 * size, pairs = curvatures.columns;
    timesTable(arena, output, 2 * d, slopes, sums);
    timesTable(arena, output + 2 * d * slopes.rows, d * d, curvatures, blocks);
    for (let n = 0, at = 0; n < nodes; n++) {
      for (let axis = 0; axis < d; axis++, at++) {
        total[at] = reals[sums + axis * nodes + n] / plan.samples;
        reals[gradient + at] = pull * total[at] + reals[sums + size + axis * nodes + n];
      }
    }
    for (let n = 0, pair = 0; n < nodes; n++) {
      for (let other = 0; other <= n; other++, pair++) {
        for (let i = 0, row = n * d; i < d; i++, row++) {
          for (let j = 0, column = other * d; j < d; j++, column++) {
            const entry = reals[blocks + (i * d + j) * pairs + pair] +
              bend * total[row] * total[column];
            reals[hessian + row * size + column] = reals[hessian + column * size + row] = entry;
          }
        }
      }
    }
  }
}

export const MESH_TERM_JOB: Job<MeshTermPlan, MeshTermOrder> = {
  name: "mesh terms",
  open(plan, [arena], thread) {
    const work = new MeshTermWork(plan, arena, thread);
    return (order, from, end) => {
      for (let element = from; element < end; element++) work.run(order, element);
    };
  },
};
