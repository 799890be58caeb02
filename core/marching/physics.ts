/**
 * A law's pointwise functions as compiled kernels. States are divided by `units`; places and times
 * are the user's. A point is the space coordinates and then the time, and so is a normal.
 */
import { compile, type Kernel } from "../formula/compile.ts";
import { jacobian } from "../formula/derivative.ts";
import {
  evaluationOrder,
  type Expression,
  min,
  mul,
  type Term,
  variable,
} from "../formula/expression.ts";
import type { Magnitudes } from "../physics/interface.ts";
import type { Law } from "../physics/law.ts";
import type { BoundarySpec } from "../problem.ts";

/** How far into unphysical states Newton's method may stray, relative to the typical speed. */
const SLACK = 0.15;
/** See `Upwinding`. */
const BETWEEN_CELLS = { sharpness: 100, mixing: 0, lean: 0 };
const AT_BOUNDARIES = { sharpness: 1000, mixing: 0, lean: 0 };
/** A variable is judged against its local size, down to this share of its unit. */
const LEAST_SIZE = 1e-3;

/** A kernel with buffers of its own: fill `input`, call `run`, and read `output`. */
export class PointKernel {
  readonly input: Float64Array;
  /** The terms; then, if asked for, their derivatives at [term * unknowns + unknown]. */
  readonly output: Float64Array;
  readonly terms: number;
  private readonly evaluate: Kernel;
  private readonly linearise: Kernel;

  /** The first `unknowns` inputs are those that the terms are differentiated by. */
  constructor(inputs: Expression[], terms: Term[], unknowns = 0) {
    const slopes = jacobian(terms, inputs.slice(0, unknowns));
    this.terms = terms.length;
    this.input = new Float64Array(inputs.length);
    this.output = new Float64Array(terms.length + slopes.length);
    this.evaluate = compile(inputs, terms);
    this.linearise = compile(inputs, [...terms, ...slopes]);
  }

  run(withDerivatives: boolean): void {
    (withDerivatives ? this.linearise : this.evaluate)(this.input, this.output);
  }

  /** A copy of the terms, for inputs given in parts. */
  at(...parts: ArrayLike<number>[]): number[] {
    this.load(parts);
    this.run(false);
    return Array.from(this.output.subarray(0, this.terms));
  }

  load(parts: ArrayLike<number>[]): void {
    let next = 0;
    for (const part of parts) for (let k = 0; k < part.length; k++) this.input[next++] = part[k];
  }
}

const variables = (length: number): Expression[] => Array.from({ length }, () => variable("input"));

export class Physics {
  readonly components: number;
  readonly units: number[];
  /** A typical wave speed. */
  readonly speed: number;
  /** (state, point) → the flux along each axis, the source, and a margin that must be positive. */
  readonly volume: PointKernel;
  /** (inner, outer, point, normal, dissipation) → the numerical flux. */
  readonly interior: PointKernel;
  /** (state, point) → a number that is positive if the state is physical there; and wherever it is. */
  private readonly margins: PointKernel;
  /** (state, point) → the margin of `Law.breakdown`. */
  readonly breakdown?: { cause: string; margin: PointKernel };
  /** (state, point) → `Law.sizes`. */
  private readonly ownSizes?: PointKernel;
  /** (inner, outer, point, normal) → `Law.compression`. */
  readonly compression: PointKernel;
  /** Whether the variables have sizes of their own, as in a gas, or only a range, as a scalar has. */
  private readonly hasLocalSize: boolean;
  private readonly dissipation = variable("input");
  private readonly inputs: Record<"inner" | "outer" | "point" | "normal", Expression[]>;

  /** `dimension` counts space alone. */
  constructor(readonly law: Law, readonly dimension: number, { state, speed }: Magnitudes) {
    const m = this.components = law.components;
    this.units = state;
    this.speed = speed;
    const [inner, outer, point, normal] = [m, m, dimension + 1, dimension + 1].map(variables);
    this.inputs = { inner, outer, point, normal };
    const all = [...inner, ...outer, ...point, ...normal], own = this.unscaled(inner);
    const face = { inner: own, outer: this.unscaled(outer), point, normal };
    const fluxes = point.slice(1).map((_, axis) =>
      law.flux(own, point, point.map((_, k) => Number(k === axis)))
    );
    const source = law.source?.(own, point) ?? own.map(() => 0);
    this.volume = new PointKernel([...inner, ...point], [
      ...[...fluxes, source].flatMap((terms) => this.scaled(terms)),
      law.positives(own, SLACK * speed, point).reduce(min, 1),
    ], m);
    const { dissipation } = this,
      between = law.numericalFlux(face, { ...BETWEEN_CELLS, dissipation, speed });
    this.interior = new PointKernel([...all, dissipation], this.scaled(between), 2 * m);
    const positives = law.positives(own, 0, point);
    const anywhere = positives.filter((term) =>
      !evaluationOrder([term]).some((node) => point.includes(node))
    );
    const margins = [positives, anywhere].map((terms) => terms.reduce(min, 1));
    this.margins = new PointKernel([...inner, ...point], margins);
    this.breakdown = law.breakdown && {
      cause: law.breakdown.cause,
      margin: new PointKernel([...inner, ...point], [law.breakdown.margin(own, point, state)]),
    };
    this.ownSizes = law.sizes &&
      new PointKernel([...inner, ...point], this.scaled(law.sizes(own, point)));
    this.compression = new PointKernel(all, [law.compression(face, speed)]);
    this.hasLocalSize = positives.length > 0;
  }

  /**
   * Kernels of (inner, earlier, point, normal) for the state beyond a boundary and, with a
   * dissipation, the flux through it. Beyond an outflow stands `earlier`, the state there when the slab began, so that a wave
   * which enters is not extrapolated from inside, and one which leaves is not reflected.
   */
  boundary(
    condition: BoundarySpec,
  ): { exterior: PointKernel; flux: PointKernel; isOutflow: boolean } {
    const { law, speed, dissipation, inputs: { point, normal } } = this;
    const all = Object.values(this.inputs).flat(), inner = this.unscaled(this.inputs.inner);
    const isOutflow = condition.type === "outflow";
    const outer = isOutflow
      ? this.unscaled(this.inputs.outer)
      : law.exteriorState(condition, inner, point, normal);
    const flux = law.numericalFlux({ inner, outer, point, normal }, {
      ...AT_BOUNDARIES,
      dissipation,
      speed,
    });
    return {
      exterior: new PointKernel(all, this.scaled(outer)),
      flux: new PointKernel([...all, dissipation], this.scaled(flux), 2 * this.components),
      isOutflow,
    };
  }

  /** With no point, the bounds that vary from place to place are left to the slab's equations. */
  isPhysical(state: ArrayLike<number>, point?: ArrayLike<number>): boolean {
    this.margins.load(point ? [state, point] : [state]);
    this.margins.run(false);
    return this.margins.output[point ? 0 : 1] > 0;
  }

  /** F·n for a direction n in space, and its row-major Jacobian. */
  fluxAlong(
    state: ArrayLike<number>,
    point: ArrayLike<number>,
    direction: ArrayLike<number>,
  ): { flux: number[]; slope: number[] } {
    const { volume, components: m } = this, { output, terms } = volume;
    volume.load([state, point]);
    volume.run(true);
    const flux = new Array<number>(m).fill(0), slope = new Array<number>(m * m).fill(0);
    for (let axis = 0; axis < this.dimension; axis++) {
      const part = direction[axis];
      for (let k = 0; k < m; k++) flux[k] += part * output[axis * m + k];
      for (let k = 0; k < m * m; k++) slope[k] += part * output[terms + axis * m * m + k];
    }
    return { flux, slope };
  }

  /** The root of the sum of the squared wave speeds: a little above the fastest, and cheap. */
  pace(state: ArrayLike<number>, point: ArrayLike<number>): number {
    const { volume, components: m } = this, { output, terms } = volume;
    volume.load([state, point]);
    volume.run(true);
    let sum = 0;
    for (let axis = 0; axis < this.dimension; axis++) {
      const first = terms + axis * m * m;
      for (let i = 0; i < m; i++) {
        for (let j = 0; j < m; j++) sum += output[first + i * m + j] * output[first + j * m + i];
      }
    }
    return Math.sqrt(Math.abs(sum));
  }

  /** The size of each variable near a state. One that may be zero takes its size from its flux. */
  sizes(state: ArrayLike<number>, point: ArrayLike<number>, least = LEAST_SIZE): number[] {
    const m = this.components, sizes = new Array<number>(m).fill(1);
    if (this.ownSizes) return this.ownSizes.at(state, point).map((size) => Math.max(least, size));
    if (!this.hasLocalSize) return sizes;
    const pace = this.pace(state, point) || this.speed, { output } = this.volume;
    for (let k = 0; k < m; k++) {
      sizes[k] = Math.max(least, Math.abs(state[k]));
      for (let axis = 0; axis < this.dimension; axis++) {
        sizes[k] = Math.max(sizes[k], Math.abs(output[axis * m + k]) / pace);
      }
    }
    return sizes;
  }

  /** The largest difference between two states, relative to the larger of them. */
  relativeJump(a: ArrayLike<number>, b: ArrayLike<number>, point: ArrayLike<number>): number {
    const ofA = this.sizes(a, point), ofB = this.sizes(b, point);
    return Math.max(...ofA.map((size, k) => Math.abs(b[k] - a[k]) / Math.max(size, ofB[k])));
  }

  private scaled(terms: Term[]): Term[] {
    return terms.map((term, k) => mul(1 / this.units[k], term));
  }

  private unscaled(state: Term[]): Term[] {
    return state.map((value, k) => mul(this.units[k], value));
  }
}
