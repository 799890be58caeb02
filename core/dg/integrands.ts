/** The pointwise terms of the DG weak form, in scaled variables, with their derivatives. */
import { compile } from "../formula/compile.ts";
import { jacobian } from "../formula/derivative.ts";
import {
  add,
  div,
  dot,
  type Expression,
  min,
  mul,
  neg,
  sqrt,
  square,
  sub,
  type Term,
  variable,
} from "../formula/expression.ts";
import { cofactor } from "../formula/matrix.ts";
import type { Interface, Law, Upwinding } from "../physics/law.ts";
import type { BoundarySpec } from "../problem.ts";
import type { Scales } from "./scales.ts";

/** What multiplies the test functions at one point of an element or a face, as expressions. */
export interface Integrand {
  /** States it reads: 2 between elements, else 1. */
  sides: number;
  /** Dimension of the simplex it is integrated over. */
  rank: number;
  /** What each slot multiplies: the test function's derivative along an axis, or its value. */
  slots: (number | "value")[];
  usesPosition: boolean;
  /** Each side's state. */
  states: Expression[][];
  /** For each axis i, the position x_i and then the tangents ∂x_i/∂ξ_j. */
  geometry: Expression[][];
  /** A face's orientation (±1), and then the settings of `FLUX_SETTINGS`. */
  uniform: Expression[];
  /** Positive for a physical state in an element that is not inverted. */
  margin: Term;
  /** At [slot][component]. */
  terms: Term[][];
  /** A term's derivative by one of the states or the geometry. */
  slope(slot: number, component: number, by: Expression): Term;
}

/**
 * The flux between elements. "entropic" is the upwind flux with a penalty on expansion jumps. An
 * aligned one satisfies Rankine-Hugoniot, so R would hardly object to it, and the optimiser would
 * track it in place of part of a fan.
 */
export type InteriorFlux = "upwind" | OtherFlux;
export type OtherFlux = "central" | "entropic";

/** The penalty's rate of dissipation, and the expansion below which it fades out. */
const EXPANSION_RATE = 0.3, SLIGHT_EXPANSION = 0.005;

/** What changes in the numerical flux during a solve; see `Upwinding`. */
export const FLUX_SETTINGS = ["dissipation", "mixing", "lean"] as const;
export type FluxSettings = Partial<Record<typeof FLUX_SETTINGS[number], number>>;

/** The inputs, in the user's units where a law will see them. */
interface Arguments {
  states: Term[][];
  point: Term[];
  tangents: Term[][];
  orientation: Term;
  settings: Pick<Upwinding, typeof FLUX_SETTINGS[number]>;
}

/** How far into unphysical states the optimiser may stray, relative to the typical speed. */
const SLACK = 0.15;

/**
 * A boundary cannot turn, so its flux need not be as smooth; and smoothing would let a trace of the
 * exterior state in through an outflow, which sets a floor under the error.
 */
const BOUNDARY_SHARPENING = 10;

export class Integrands {
  readonly components: number;
  readonly dimension: number;

  constructor(
    readonly law: Law,
    readonly scales: Scales,
    private readonly constants: Pick<Upwinding, "sharpness" | "entropyFix">,
  ) {
    this.components = law.components;
    this.dimension = scales.lengths.length;
  }

  /** −F : cof(J) ∇ψ − det(J) S ψ */
  volume(): Integrand {
    const axes = this.scales.lengths.map((_, axis) => axis), { law } = this;
    return this.build(1, this.dimension, law.source ? [...axes, "value"] : axes, (given) => {
      const { states: [state], point, tangents } = given;
      const cofactors = axes.map((j) => axes.map((i) => cofactor(tangents, i, j)));
      const size = dot(tangents.map((row) => row[0]), cofactors[0]);
      const terms = cofactors.map((normal) => law.flux(state, point, this.physical(normal)));
      const source = law.source?.(state, point).map((s) => mul(1 / this.scales.rate, size, s));
      return { terms: [...terms, ...source ? [source] : []].map((t) => t.map(neg)), size };
    });
  }

  /** H(u⁺, u⁻, n) ψ between two elements. */
  interior(): Integrand {
    return this.betweenElements((face, given) => this.upwind(face, given));
  }

  /** What another flux adds to that. */
  fluxChange(flux: OtherFlux): Integrand {
    return this.betweenElements((face, given) => {
      const [wanted, less] = flux === "central"
        ? [this.central(face), this.upwind(face, given)]
        : [face.inner, face.outer];
      const factor = flux === "central" ? 1 : this.expansionPenalty(face);
      return wanted.map((term, k) => mul(factor, sub(term, less[k])));
    });
  }

  /** H(u⁺, u_b, n) ψ on a boundary. */
  boundary(condition: BoundarySpec): Integrand {
    return this.build(1, this.dimension - 1, ["value"], (given) => {
      const { states: [inner], point } = given, normal = this.faceNormal(given);
      if (condition.type === "outflow") {
        const suction = this.law.stream ? this.suction(normal, given) : 0;
        const own = this.law.flux(inner, point, normal);
        return { terms: [own.map((flux, k) => add(flux, mul(suction, inner[k])))] };
      }
      const outer = this.law.exteriorState(condition, inner, point, normal);
      return { terms: [this.upwind({ inner, outer, point, normal }, given, BOUNDARY_SHARPENING)] };
    });
  }

  /**
   * A function of scaled states, a scaled point and a scaled normal, which `build` sees in the
   * user's units. Its result is valid until its next call.
   */
  pointwise(build: (face: Interface) => Term[]): (...parts: ArrayLike<number>[]) => Float64Array {
    const states = [this.variables(this.components), this.variables(this.components)];
    const point = this.variables(this.dimension), normal = this.variables(this.dimension);
    const inputs = [...states.flat(), ...point, ...normal];
    const [inner, outer] = states.map((state) => this.physicalState(state));
    const outputs = build({
      inner,
      outer,
      point: this.physicalPoint(point),
      normal: this.physical(normal),
    });
    const kernel = compile(inputs, outputs), input = new Float64Array(inputs.length);
    const output = new Float64Array(outputs.length);
    return (...parts) => {
      for (let k = 0, at = 0; k < parts.length; k++) {
        for (let i = 0; i < parts[k].length; i++) input[at++] = parts[k][i];
      }
      kernel(input, output);
      return output;
    };
  }

  private betweenElements(flux: (face: Interface, given: Arguments) => Term[]): Integrand {
    return this.build(2, this.dimension - 1, ["value"], (given) => {
      const { states: [inner, outer], point } = given;
      return { terms: [flux({ inner, outer, point, normal: this.faceNormal(given) }, given)] };
    });
  }

  private upwind(face: Interface, { settings }: Arguments, sharpening = 1): Term[] {
    const sharpness = sharpening * this.constants.sharpness, { speed } = this.scales;
    return this.law.numericalFlux(face, { ...this.constants, sharpness, speed, ...settings });
  }

  /** A rate of dissipation that is of the order of the wave speed on an expansion jump, else zero. */
  private expansionPenalty(face: Interface): Term {
    const { scales } = this, expansion = square(min(this.law.compression(face, scales.speed), 0));
    const jumps = this.law.sensors.map((k) =>
      square(mul(0.5 / scales.state[k], sub(face.outer[k], face.inner[k])))
    );
    const normal = face.normal.map((part, axis) => mul(scales.lengths[axis] * scales.rate, part));
    const share = div(expansion, add(expansion, ...jumps, SLIGHT_EXPANSION ** 2));
    return mul(EXPANSION_RATE, share, sqrt(dot(normal, normal)));
  }

  /**
   * While starting, an outflow draws a steady fluid out. It imposes nothing, so a duct that a passing
   * wave had choked would otherwise stay subsonic for good.
   */
  private suction(normal: Term[], { settings }: Arguments): Term {
    return mul(settings.dissipation, this.scales.speed, sqrt(dot(normal, normal)));
  }

  private central({ inner, outer, point, normal }: Interface): Term[] {
    const beyond = this.law.flux(outer, point, normal);
    return this.law.flux(inner, point, normal).map((flux, k) => mul(0.5, add(flux, beyond[k])));
  }

  /** The outward normal, as long as the face's measure per unit of reference measure. */
  private faceNormal({ tangents, orientation }: Arguments): Term[] {
    const framed = tangents.map((row) => [0, ...row]);
    return this.physical(framed.map((_, i) => mul(orientation, cofactor(framed, i, 0))));
  }

  /** The normal for which the law's own flux, over the state's unit, is the scaled flux. */
  private physical(normal: Term[]): Term[] {
    return normal.map((part, axis) =>
      mul(1 / (this.scales.lengths[axis] * this.scales.rate), part)
    );
  }

  private physicalState(state: Term[]): Term[] {
    return state.map((value, k) => mul(this.scales.state[k], value));
  }

  private physicalPoint(point: Term[]): Term[] {
    return point.map((x, axis) => add(this.scales.origin[axis], mul(this.scales.lengths[axis], x)));
  }

  private variables(length: number): ReturnType<typeof variable>[] {
    return Array.from({ length }, () => variable("input"));
  }

  private build(
    sides: number,
    rank: number,
    slots: Integrand["slots"],
    form: (given: Arguments) => { terms: Term[][]; size?: Term },
  ): Integrand {
    const states = Array.from({ length: sides }, () => this.variables(this.components));
    const point = this.variables(this.dimension),
      [orientation, dissipation, mixing, lean] = this.variables(4);
    const tangents = point.map(() => this.variables(rank));
    const unknowns = [...states.flat(), ...point, ...tangents.flat()];
    const physicalStates = states.map((state) => this.physicalState(state));
    const { terms, size } = form({
      states: physicalStates,
      point: this.physicalPoint(point),
      tangents,
      orientation,
      settings: { dissipation, mixing, lean },
    });
    const scaled = terms.map((slot) => slot.map((t, k) => mul(1 / this.scales.state[k], t)));
    const margin = physicalStates.flatMap((state) =>
      this.law.positives(state, SLACK * this.scales.speed, this.physicalPoint(point))
    ).reduce(min, size ?? 1);
    const derivatives = jacobian(scaled.flat(), unknowns);
    const firstCoordinate = sides * this.components;
    return {
      sides,
      rank,
      slots,
      usesPosition: derivatives.some((entry, at) => {
        const axis = at % unknowns.length - firstCoordinate;
        return entry !== 0 && axis >= 0 && axis < this.dimension;
      }),
      states,
      geometry: point.map((x, axis) => [x, ...tangents[axis]]),
      uniform: [orientation, dissipation, mixing, lean],
      margin,
      terms: scaled,
      slope: (slot, component, by) =>
        derivatives[(slot * this.components + component) * unknowns.length + unknowns.indexOf(by)],
    };
  }
}
