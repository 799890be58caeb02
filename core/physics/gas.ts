/** The calorically ideal gas. */
import { add, div, dot, mul, sqrt, sub, type Term } from "../formula/expression.ts";

export interface Gas {
  gamma: number;
  /** ρ, ρv, ρE */
  state: Term[];
  density: Term;
  velocity: Term[];
  pressure: Term;
  /** Total enthalpy per unit mass, H. */
  enthalpy: Term;
}

export function gasOf(gamma: number, state: Term[]): Gas {
  const density = state[0], momentum = state.slice(1, -1), energy = state[state.length - 1];
  const volume = div(1, density), velocity = momentum.map((part) => mul(part, volume));
  const pressure = mul(gamma - 1, sub(energy, mul(0.5, dot(momentum, velocity))));
  const enthalpy = mul(add(energy, pressure), volume);
  return { gamma, state, density, velocity, pressure, enthalpy };
}

export function conservedState(
  gamma: number,
  density: Term,
  velocity: Term[],
  pressure: Term,
): Term[] {
  const energy = add(mul(1 / (gamma - 1), pressure), mul(0.5, density, dot(velocity, velocity)));
  return [density, ...velocity.map((part) => mul(density, part)), energy];
}

export function soundSpeed(gas: Gas): Term {
  return sqrt(div(mul(gas.gamma, gas.pressure), gas.density));
}

export function machSquared(gas: Gas): Term {
  return div(mul(gas.density, dot(gas.velocity, gas.velocity)), mul(gas.gamma, gas.pressure));
}

/** F·n_x + u·n_t */
export function gasFlux(gas: Gas, normal: { space: Term[]; time: Term }): Term[] {
  const normalVelocity = dot(gas.velocity, normal.space);
  const crossing = add(normalVelocity, normal.time);
  const push = [0, ...normal.space, normalVelocity];
  return gas.state.map((amount, k) => add(mul(amount, crossing), mul(gas.pressure, push[k])));
}
