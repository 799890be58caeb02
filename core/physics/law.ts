/**
 * A conservation law ∇·F(u) = S(u), point by point. Its parts build expression graphs, from which
 * the exact Jacobians follow. In an unsteady problem the last coordinate is time, and F includes u
 * as the flux through it. Normals have any length, and point from `inner` to `outer`.
 */
import type { Term } from "../formula/expression.ts";
import { type BoundarySpec, coordinateNames } from "../problem.ts";

/** The coordinates that a law is posed in. */
export interface Domain {
  dimension: number;
  unsteady: boolean;
}

/** A point on a face. */
export interface Interface {
  inner: Term[];
  outer: Term[];
  point: Term[];
  normal: Term[];
}

export interface Upwinding {
  /** k in λ·tanh(kλ), the smooth stand-in for |λ|, with λ relative to a typical wave speed. */
  sharpness: number;
  /** That speed, for laws with no local one. */
  speed: number;
  /** Dissipation added to every wave, relative to the same speed; 0 except while starting. */
  dissipation: Term;
  /**
   * The same for contact and shear waves alone, in steady subsonic flow; 0 except while searching.
   * Without it the optimiser can put a wedge of dead gas ahead of a blunt body: the carbuncle, which
   * solves the equations exactly. It also cushions very strong shocks and expansions.
   */
  mixing: Term;
  /**
   * b in λ·tanh(kλ ± b), for a gas at a shock. With 0 the flux there blends the two sides',
   * and whatever Rankine-Hugoniot defect remains disturbs the gas ahead. With 3 it is that gas's own.
   * The equations are then well posed only together with the mesh's motion.
   */
  lean: Term;
}

/** Typical magnitudes in a problem. */
export interface Magnitudes {
  state: number[];
  speed: number;
}

export interface Law {
  components: number;
  /** F(u)·n */
  flux(state: Term[], point: Term[], normal: Term[]): Term[];
  source?(state: Term[], point: Term[]): Term[];
  /** With no added dissipation, it equals F·n where both sides agree on F·n across a shock. */
  numericalFlux(face: Interface, upwinding: Upwinding): Term[];
  /** The state beyond a boundary. */
  exteriorState(boundary: BoundarySpec, inner: Term[], point: Term[], normal: Term[]): Term[];
  /** The state that a boundary's data suggest by themselves, if they suggest one. */
  suggestedState(boundary: BoundarySpec, point: Term[]): Term[] | undefined;
  /** Quantities that are positive in every physical state, or within a speed `slack` of one. */
  positives(state: Term[], slack: number): Term[];
  /**
   * What a jump does to the flow that crosses it, on a scale of −1 to 1: positive for a shock,
   * near zero for a contact, negative if it breaks the entropy condition.
   */
  compression(face: Interface, speed: number): Term;
  /** What contacts carry and sound waves leave alone, such that it changes as log of the first variable does. */
  entropy?(state: Term[]): Term;
  /** A quantity that the exact solution keeps constant along streamlines, even through shocks. */
  totalEnthalpy?(state: Term[]): Term;
  /** Magnitudes, from states suggested at some points. */
  magnitudes(states: number[][], points: number[][]): Magnitudes;
}

/** The names of the coordinates other than time. */
export function spaceAxes({ dimension, unsteady }: Domain): string[] {
  return coordinateNames(dimension - Number(unsteady), false);
}

/** The spatial part of a normal, and its part along time (0 if steady). */
export function splitNormal(domain: Domain, normal: Term[]): { space: Term[]; time: Term } {
  return domain.unsteady
    ? { space: normal.slice(0, -1), time: normal[normal.length - 1] }
    : { space: normal, time: 0 };
}
