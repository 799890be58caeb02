/** What a measure is given. */
import type { Sampler } from "../../core/dg/sampling/sampler.ts";
import { InputError } from "../../core/input_error.ts";
import type { Problem } from "../../core/problem.ts";
import type { ExactSolution } from "../bindings/exact_solution.ts";
import { pointText } from "../number_text.ts";

/** A computed solution, with the problem that it answers. */
export interface Subject {
  problem: Problem;
  sampler: Sampler;
  exact?: ExactSolution;
}

/** A part of the exact solution that a measure cannot do without. */
export function required<Part>(part: Part | undefined, what: string): Part {
  if (part === undefined) throw new InputError(`it needs ${what}`);
  return part;
}

export function exactOf({ exact }: Subject): ExactSolution {
  return required(exact, 'an "exact" section');
}

/** The place of a field among the sampler's; by default u, or density. */
export function fieldIndex({ sampler: { fields } }: Subject, name = fields[0]): number {
  if (fields.includes(name)) return fields.indexOf(name);
  throw new InputError(`it needs the field "${name}", but this law has ${fields.join(", ")}`);
}

export function checkedPoint(problem: Problem, point: number[]): number[] {
  if (point.length === problem.mesh.dimension) return point;
  throw new InputError(`${pointText(point)} must have ${problem.mesh.dimension} coordinates`);
}
