/** The uniform gas that enters a steady flow. */
import { formulaFunction } from "../../core/formula/parse.ts";
import { InputError } from "../../core/input_error.ts";
import type { Field, Problem } from "../../core/problem.ts";

export interface FreeStream {
  gamma: number;
  density: number;
  velocity: number[];
  pressure: number;
}

/** The value of a field that must not depend on the coordinates. */
export function constant(field: Field): number {
  return formulaFunction(field, [])();
}

/** The state on the named boundary; by default, on the first that has one. */
export function freeStreamOf({ law, unsteady, boundaries }: Problem, name?: string): FreeStream {
  if (law.type !== "euler" || unsteady) throw new InputError("it needs a steady Euler flow");
  const inflow = name === undefined
    ? Object.values(boundaries).find(({ type }) => type === "state")
    : boundaries[name];
  if (inflow?.type !== "state" || !("density" in inflow)) {
    throw new InputError(`it needs a boundary ${name ? `"${name}" ` : ""}of type "state"`);
  }
  return {
    gamma: law.gamma,
    density: constant(inflow.density),
    velocity: inflow.velocity.map(constant),
    pressure: constant(inflow.pressure),
  };
}
