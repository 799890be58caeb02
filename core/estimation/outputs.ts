/** A solve's outputs: the few numbers that sum it up, each with its error bar. */
import { COEFFICIENT_NAMES } from "../physics/coefficients.ts";
import type { Problem, Solution } from "../problem.ts";
import { meanField } from "./field_output.ts";
import { wallOutputs } from "./wall_outputs.ts";

export const OUTPUT_NAMES = ["field", ...COEFFICIENT_NAMES] as const;
export type OutputName = typeof OUTPUT_NAMES[number];

/** Something for `field`, and for each coefficient if the problem has a `reference`. */
export type ByOutput<Item> = { field: Item } & Partial<Record<OutputName, Item>>;

export interface Output {
  value: number;
  /** An estimate of the absolute error; null if the solve is `untracked` or `unconverged`. */
  error: number | null;
}

export type Outputs = ByOutput<Output>;

/** Each output's value, with its error if that has been estimated. */
export function outputsOf(
  problem: Problem,
  solution: Solution,
  estimates?: ByOutput<{ error: number }>,
): Outputs {
  const { reference } = problem;
  const values = [
    meanField(solution),
    ...reference ? wallOutputs(problem, reference, solution) : [],
  ];
  return Object.fromEntries(values.map((value, k) => {
    const name = OUTPUT_NAMES[k];
    return [name, { value, error: estimates?.[name]?.error ?? null }];
  })) as Outputs;
}

/**
 * Two solutions of one problem have error bars that overlap, or one bar is too small. Nothing says
 * which, so the one that is to be reported is widened until they do.
 */
export function reconciled(reported: Outputs, others?: Outputs): Outputs {
  return Object.fromEntries(
    Object.entries(reported).map(([name, { value, error }]) => {
      const other = others?.[name as OutputName];
      if (error === null || !other || other.error === null) return [name, { value, error }];
      return [name, { value, error: Math.max(error, Math.abs(value - other.value) - other.error) }];
    }),
  ) as Outputs;
}
