/** A user's tolerances on the outputs, and how a solution stands against them. */
import { addScaled, largest, oneNorm } from "../linalg/vector.ts";
import { elementCentre } from "../mesh/geometry.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { Diagnostic } from "../tracking/result.ts";
import type { Estimate } from "./estimate.ts";
import { type ByOutput, OUTPUT_NAMES, type OutputName, type Outputs } from "./outputs.ts";

/** The largest absolute error of some outputs, and the most elements to spend on that. */
export type Accuracy = Partial<Record<OutputName | "maxElements", number>>;

export const DEFAULT_MAX_ELEMENTS = 10_000;

/** An output's estimated error, beside its tolerance. */
export interface Demand extends Estimate {
  name: OutputName;
  tolerance: number;
}

export function demandsOf(accuracy: Accuracy, estimates?: ByOutput<Estimate>): Demand[] {
  const unknown = { error: Infinity, shares: new Float64Array(0) };
  return OUTPUT_NAMES.flatMap((name) => {
    const tolerance = accuracy[name];
    return tolerance === undefined ? [] : [{ name, tolerance, ...estimates?.[name] ?? unknown }];
  });
}

/** The demands with the error bars of these outputs, where they have any. */
export function withBars(demands: Demand[], outputs: Outputs): Demand[] {
  return demands.map((demand) => ({
    ...demand,
    error: outputs[demand.name]?.error ?? demand.error,
  }));
}

/** The largest ratio of an error to its tolerance. */
export function excessOf(demands: Demand[]): number {
  return Math.max(0, ...demands.map(({ error, tolerance }) => error / tolerance));
}

/** The error that each element causes, summed over the outputs in units of their tolerances. */
export function blameOf(demands: Demand[], mesh: Mesh): Float64Array {
  const blame = new Float64Array(elementCount(mesh));
  for (const { error, tolerance, shares } of demands) {
    if (error > 0) addScaled(blame, error / tolerance / oneNorm(shares), shares.map(Math.abs));
  }
  return blame;
}

const diagnosticName = (output: OutputName): string => `error of ${output}`;

export function diagnosticOf({ name, error, tolerance, shares }: Demand, mesh: Mesh): Diagnostic {
  const sizes = shares.map(Math.abs), worst = sizes.indexOf(largest(sizes));
  return {
    name: diagnosticName(name),
    description: `The estimated error of the output "${name}", against accuracy.${name}.`,
    value: error,
    limit: tolerance,
    passed: error <= tolerance,
    where: worst < 0 ? undefined : elementCentre(mesh, worst),
    advice: `Raise accuracy.maxElements or the degrees, or ask for less in accuracy.${name}.`,
  };
}

/** The diagnostics, with those of these demands judged again by their present errors. */
export function rejudged(diagnostics: Diagnostic[], demands: Demand[]): Diagnostic[] {
  return diagnostics.map((diagnostic) => {
    const demand = demands.find(({ name }) => diagnosticName(name) === diagnostic.name);
    if (!demand) return diagnostic;
    return { ...diagnostic, value: demand.error, passed: demand.error <= demand.tolerance };
  });
}
