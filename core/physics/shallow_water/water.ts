/**
 * A layer of water over a bed b. The state is the surface η = h + b and the discharge hv, so that a
 * lake at rest is a constant, whatever its bed.
 */
import { add, div, dot, mul, square, sub, type Term } from "../../formula/expression.ts";
import type { SplitNormal } from "../domain.ts";
import { type Fluid, positiveSquare, type Stream } from "../fluid/fluid.ts";

export interface Column {
  depth: Term;
  velocity: Term[];
}

/** The place where a column stands. */
export interface Ground {
  gravity: number;
  bed: Term;
  /** The surface of the lake whose pressure is taken out of both the flux and the source. */
  level: number;
}

export function columnOf([surface, ...discharge]: Term[], bed: Term): Column {
  const depth = sub(surface, bed);
  return { depth, velocity: discharge.map((part) => div(part, depth)) };
}

export function stateOf({ depth, velocity }: Column, bed: Term): Term[] {
  return [add(depth, bed), ...velocity.map((part) => mul(depth, part))];
}

/**
 * ½gh², less that of the lake at `level`. That lake's pressure and the push of its bed cancel in
 * theory, but not under quadrature; without them both, it stays at rest exactly.
 */
function excessPressure(surface: Term, { gravity, bed, level }: Ground): Term {
  return mul(gravity / 2, sub(surface, level), sub(add(surface, level), mul(2, bed)));
}

/** −g (η − level) ∇b: what remains of the bed's push. */
export function bedSource([surface]: Term[], { gravity, level }: Ground, slope: Term[]): Term[] {
  return [0, ...slope.map((part) => mul(-gravity, sub(surface, level), part))];
}

/** F·n_x + u·n_t */
export function waterFlux(state: Term[], ground: Ground, { space, time }: SplitNormal): Term[] {
  const [surface, ...discharge] = state, pressure = excessPressure(surface, ground);
  const crossing = add(dot(columnOf(state, ground.bed).velocity, space), time);
  return [
    add(dot(discharge, space), mul(surface, time)),
    ...discharge.map((part, axis) => add(mul(part, crossing), mul(pressure, space[axis]))),
  ];
}

export function streamOf(state: Term[], { gravity, bed }: Ground): Stream {
  const { depth, velocity } = columnOf(state, bed);
  return { density: depth, velocity, pressure: mul(gravity / 2, square(depth)) };
}

export function asFluid(state: Term[], ground: Ground, typicalSpeed: number): Fluid {
  const stream = streamOf(state, ground);
  const soundSquared = positiveSquare(mul(ground.gravity, stream.density), typicalSpeed);
  return { state, ...stream, soundSquared };
}
