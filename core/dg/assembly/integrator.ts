/** Integrates one integrand over one element or face. integral.ts names the indices. */
import { type LaneFunction, openLanes } from "../../formula/lanes/lane_kernel.ts";
import type { Arena } from "../../linalg/kernels/arena.ts";
import { type Table, timesTable } from "../../linalg/kernels/arena_map.ts";
import type { Integral } from "./integral.ts";

/** The orientation, and the flux's settings. */
const UNIFORMS = 4;

/** Where an integrator's arrays start in its scratch space, and where they end. */
export function scratchPlaces(
  { sides, states, geometry, outputs }: Integral<Omit<Table, "at">>,
  m: number,
  d: number,
): Record<"states" | "coordinates" | "input" | "output" | "end", number> {
  const coordinates = UNIFORMS + sides * m * states.rows, input = coordinates + d * geometry.rows;
  const output = input + sides * m * states.columns + d * geometry.columns;
  return { states: UNIFORMS, coordinates, input, output, end: output + outputs * states.columns };
}

/** The caller fills `uniforms`, `states` and `coordinates`, which are places in the arena. */
export class Integrator {
  readonly uniforms: number;
  /** At [side][component][j]. */
  readonly states: number;
  /** At [axis][n]. */
  readonly coordinates: number;
  private readonly input: number;
  private readonly output: number;
  private readonly kernel: LaneFunction;

  /** m counts components, and d coordinates. */
  constructor(
    private readonly integral: Integral<Table>,
    private readonly m: number,
    private readonly d: number,
    private readonly arena: Arena,
    scratch: number,
  ) {
    const places = scratchPlaces(integral, m, d);
    this.uniforms = scratch;
    this.states = scratch + places.states;
    this.coordinates = scratch + places.coordinates;
    this.input = scratch + places.input;
    this.output = scratch + places.output;
    this.kernel = openLanes(integral.kernel, arena);
  }

  /**
   * Writes from `to` on the residual, at [component][i]. It is NaN if the state is not physical, or
   * the element is inverted, at some point. An integral with slopes writes only what follows: the
   * residual's derivatives, at [component][axis][i][n] and then at [side][component][by][i][j].
   */
  integrate(to: number): void {
    const { arena, m, d, input, output } = this, { reals } = arena;
    const { sides, states, geometry, terms, slopes } = this.integral, points = states.columns;
    timesTable(arena, this.states, sides * m, states, input);
    timesTable(arena, this.coordinates, d, geometry, input + sides * m * points);
    this.kernel(input, this.uniforms, output, points);
    const meshPart = to + m * terms.columns;
    if (!slopes) {
      timesTable(arena, output + points, m, terms, to);
      for (let q = 0; q < points; q++) if (!(reals[output + q] > 0)) reals.fill(NaN, to, meshPart);
      return;
    }
    const byStates = output + points + m * terms.rows, blocks = sides * m * m;
    timesTable(arena, byStates + blocks * slopes.flow.rows, m * d, slopes.mesh, meshPart);
    timesTable(arena, byStates, blocks, slopes.flow, meshPart + m * d * slopes.mesh.columns);
  }
}
