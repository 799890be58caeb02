/** What a measure is given, and what it gives back. */
import type { LineSpec } from "../../cases/verification_spec.ts";
import type { Sampler } from "../../core/dg/sampling/sampler.ts";
import { Slice } from "../../core/dg/sampling/slice.ts";
import { InputError } from "../../core/input_error.ts";
import { boundingBox } from "../../core/mesh/geometry.ts";
import { coordinateNames, type Problem } from "../../core/problem.ts";
import type { ExactSolution } from "../bindings/exact_solution.ts";

/** A computed solution, with the problem that it answers. */
export interface Subject {
  problem: Problem;
  sampler: Sampler;
  exact?: ExactSolution;
}

export interface Measurement {
  name: string;
  value?: number;
  exact?: number;
  tolerance: string;
  passed: boolean;
  reason?: string;
}

export interface Line {
  from: number[];
  to: number[];
  /** Such as "t = 0.2"; empty for the whole of a 1D domain. */
  title: string;
  /** The coordinate that changes most along it. */
  axis: number;
}

/** A number to so many digits, with an exponent when it is very small or large. */
export function short(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return size > 0 && (size < 0.01 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

export function pointText(point: readonly number[]): string {
  return `(${point.map((x) => short(x, 5)).join(", ")})`;
}

export function atMost(name: string, value: number, max: number, reason?: string): Measurement {
  return { name, value, tolerance: `≤ ${short(max, 5)}`, passed: value <= max, reason };
}

export function atLeast(name: string, value: number, min: number, reason?: string): Measurement {
  return { name, value, tolerance: `≥ ${short(min, 5)}`, passed: value >= min, reason };
}

export function between(name: string, value: number, min: number, max: number): Measurement {
  return { name, value, tolerance: `${min} to ${max}`, passed: value >= min && value <= max };
}

export function near(name: string, value: number, exact: number, within: number): Measurement {
  const miss = Math.abs(value - exact), reason = `off by ${short(miss, 2)}`;
  return { name, value, exact, tolerance: `± ${short(within)}`, passed: miss <= within, reason };
}

export function relativelyNear(
  name: string,
  value: number,
  exact: number,
  relative: number,
): Measurement {
  const miss = Math.abs(value / exact - 1), reason = `off by ${short(100 * miss, 2)}%`;
  const tolerance = `± ${short(100 * relative)}%`;
  return { name, value, exact, tolerance, passed: miss <= relative, reason };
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

/** The ends of a line as a manifest gives it. */
export function resolveLine(problem: Problem, spec: LineSpec = {}): Line {
  if ("from" in spec) {
    const [from, to] = [spec.from, spec.to].map((end) => checkedPoint(problem, end));
    const spans = from.map((x, axis) => Math.abs(to[axis] - x));
    if (Math.max(...spans) === 0) throw new InputError("the two ends of its line are the same");
    const title = `${pointText(from)} to ${pointText(to)}`;
    return { from, to, title, axis: spans.indexOf(Math.max(...spans)) };
  }
  const names = coordinateNames(problem.mesh.dimension, problem.unsteady);
  const held = spec as Record<string, number>, free = names.filter((name) => !(name in held));
  if (free.length !== 1 || Object.keys(held).length !== names.length - 1) {
    throw new InputError(`its line must give all but one of the coordinates ${names.join(", ")}`);
  }
  const { min, max } = boundingBox(problem.mesh);
  const [from, to] = [min, max].map((end) => end.map((x, axis) => held[names[axis]] ?? x));
  const title = Object.entries(held).map(([name, x]) => `${name} = ${x}`).join(", ");
  return { from, to, title, axis: names.indexOf(free[0]) };
}

/** " on t = 0.2", to end a check's name. */
export function onLine({ title }: Line): string {
  return title && ` on ${title}`;
}

export function sliceAlong({ sampler }: Subject, { from, to }: Pick<Line, "from" | "to">): Slice {
  const slice = new Slice(sampler, from, to);
  if (slice.segments.length > 0) return slice;
  throw new InputError(`the line from ${pointText(from)} to ${pointText(to)} misses the domain`);
}

/** Lines along x, `count` to each other axis, spread evenly inside the domain's box. */
export function probeLines(problem: Problem, count: number): Pick<Line, "from" | "to">[] {
  const { min, max } = boundingBox(problem.mesh);
  const offsets = min.slice(1).reduce((partial: number[][], low, k) => {
    const step = (max[k + 1] - low) / count;
    const levels = Array.from({ length: count }, (_, n) => low + (n + 0.6) * step);
    return partial.flatMap((rest) => levels.map((level) => [...rest, level]));
  }, [[]]);
  return offsets.map((rest) => ({ from: [min[0], ...rest], to: [max[0], ...rest] }));
}
