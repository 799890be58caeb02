/** What a gas and shallow water have in common: a stream that carries sound waves. */
import {
  add,
  div,
  dot,
  lessThan,
  max,
  mul,
  select,
  sqrt,
  sub,
  tanh,
  type Term,
} from "../../formula/expression.ts";
import type { SplitNormal } from "../domain.ts";
import { typicalCrossingRate } from "../upwinding.ts";

/** For water, the depth stands for the density, and gravity waves for sound. */
export interface Stream {
  density: Term;
  velocity: Term[];
  pressure: Term;
}

export interface Fluid extends Stream {
  /** The conserved variables: mass, momentum, and any more. */
  state: Term[];
  /** Kept positive by `positiveSquare`. */
  soundSquared: Term;
}

/**
 * A squared speed of sound that is kept positive: exact above a small share of the problem's typical
 * speed, and decaying smoothly below. The pressure ahead of a very strong shock is within the error
 * of an unaligned mesh, and the optimiser must be able to pass through such states.
 */
export function positiveSquare(squared: Term, typicalSpeed: number): Term {
  const floor = 1e-3 * typicalSpeed ** 2;
  return select(lessThan(squared, floor), div(floor * floor, sub(2 * floor, squared)), squared);
}

/** (P_b − P_a)/(P_b + P_a), with both kept positive. */
export function pressureContrast(a: Fluid, b: Fluid): Term {
  const [first, second] = [a, b].map((fluid) => mul(fluid.density, fluid.soundSquared));
  return div(sub(second, first), add(first, second));
}

/** `Law.compression`: the relative rise in pressure along the flow, fading out as nothing crosses. */
export function fluidCompression(a: Fluid, b: Fluid, { space, time }: SplitNormal): Term {
  const crossing = add(mul(0.5, add(dot(a.velocity, space), dot(b.velocity, space))), time);
  const sonic = typicalCrossingRate(sqrt(mul(0.5, add(a.soundSquared, b.soundSquared))), space, 0);
  const direction = tanh(div(mul(4, crossing), max(sonic, 1e-300)));
  return mul(direction, pressureContrast(a, b));
}
