/** Estimates of the outputs' errors, which need no exact solution. */
import type { Model } from "../dg/model.ts";
import { dot, norm } from "../linalg/vector.ts";
import { COEFFICIENT_NAMES } from "../physics/coefficients.ts";
import type { Problem, Solution } from "../problem.ts";
import type { Displacement } from "../tracking/direction/step.ts";
import type { SolverSettings } from "../tracking/options.ts";
import { type Correction, withCorrection } from "./correction.ts";
import { fieldChangeGradient } from "./field_output.ts";
import type { ByOutput } from "./outputs.ts";
import { wallOutputGradients, wallOutputs } from "./wall_outputs.ts";

/**
 * The correction is the whole error only where the flow is smooth. At a corner, or the centre of a
 * fan, one more degree removes just a part of it.
 */
const SAFETY = 2;
/** A correction that sees less of the error than this gives way to one of a degree more. */
const LEAST_COVERAGE = 0.25;

export interface Estimate {
  error: number;
  /** How much of it each element causes, with a sign. They say where to refine, and are empty if unwanted. */
  shares: Float64Array;
}

function estimatesFrom(
  problem: Problem,
  solution: Solution,
  correction: Correction,
  withShares: boolean,
): ByOutput<Estimate> {
  const { change, raised, coverage } = correction, { reference } = problem;
  const changeOf = ({ flow, mesh }: Displacement): number =>
    dot(flow, change.flow) + dot(mesh, change.mesh);
  const field = fieldChangeGradient(correction);
  const estimates: ByOutput<Estimate> = {
    field: {
      error: SAFETY * changeOf(field) / coverage,
      shares: withShares ? correction.shares(field) : new Float64Array(0),
    },
  };
  if (!reference) return estimates;
  // The raised mesh lies closer to a curved wall, which itself changes the forces.
  const [given, restated] = [solution, raised].map((s) => wallOutputs(problem, reference, s));
  wallOutputGradients(problem, reference, correction).forEach((gradient, k) => {
    const shares = correction.shares(gradient), sum = restated[k] - given[k] + changeOf(gradient);
    // The shares can cancel by luck. Their norm is what their sum would be with signs at random.
    const error = (SAFETY * Math.abs(sum) + norm(shares)) / coverage;
    estimates[COEFFICIENT_NAMES[k]] = { error, shares };
  });
  return estimates;
}

/**
 * Undefined if no correction can be found. The solution is left as it is. The field's shares cost one
 * more linear solve.
 */
export function estimateErrors(
  problem: Problem,
  solution: Solution,
  settings?: SolverSettings,
  compiled?: Model,
  withShares = true,
): ByOutput<Estimate> | undefined {
  const attempt = (rise: number) =>
    withCorrection({ problem, solution, settings, compiled, rise }, (correction) => (
      {
        estimates: estimatesFrom(problem, solution, correction, withShares),
        coverage: correction.coverage,
      }
    ));
  const first = attempt(1), isBlind = first && first.coverage < LEAST_COVERAGE;
  return (isBlind && attempt(2) || first)?.estimates;
}
