/** What a march asks of the mesh in space, which is kept in one way on a line and in another in the plane. */
import type { Mesh } from "../mesh/mesh.ts";
import type { Gauge } from "./gauge.ts";
import type { Base, Slab } from "./slab/slab.ts";
import type { Motion } from "./slab/solve_slab.ts";

/** A `Trace` is the mesh, the flow and the fronts at one time, as plain data that never changes. */
export interface Mesher<Trace> {
  /** The initial data, on a mesh that is fitted to their jumps. */
  initial(): Trace;
  /** Makes a trace ready for a slab: splits and merges cells, and opens waves where they begin. */
  prepare(trace: Trace, time: number): Trace;
  base(trace: Trace, time: number): Base;
  /** A first guess at how the nodes move. It may end before `duration`, where fronts meet. */
  plan(trace: Trace, base: Base, gauge: Gauge, duration: number): Motion;
  /** Halves each cell as many times as asked, as far as it may. Undefined if it may not at all. */
  refine(trace: Trace, halvings: number[]): Trace | undefined;
  /** Stops tracking near a cell, so that its jumps are captured. Undefined if none was tracked. */
  release(trace: Trace, cell: number, time: number): Trace | undefined;
  /** The place and time at which a jump was left to be captured, if it can never be tracked again. */
  lostJump?(trace: Trace): number[] | undefined;
  /** The same cells at the top of their slab. */
  atTop(trace: Trace, slab: Slab): Trace;
  /** Each cell's width, over that of the user's cells there. It is zero for one that has ended. */
  fineness(mesh: Mesh): number[];
  /** The width of the user's narrowest cell. */
  readonly spacing: number;
}
