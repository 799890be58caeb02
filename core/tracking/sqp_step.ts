/** One pass of the paper's Algorithm 1. */
import { solveFrozen } from "../dg/pseudo_time.ts";
import { timed } from "../dg/work.ts";
import { largest, norm, oneNorm } from "../linalg/vector.ts";
import type { Iterate } from "./iterate.ts";
import { type LineSearch, searchLine } from "./line_search.ts";
import { elementStrains } from "./mesh_terms/elasticity.ts";
import { modify, UNMODIFIED } from "./modifications/modify.ts";
import {
  dampedFlow,
  elementNorms,
  evaluate,
  type Evaluation,
  type Objective,
} from "./objective.ts";
import type { Iteration } from "./result.ts";
import * as schedules from "./schedules.ts";
import type { Stage } from "./stages.ts";
import { stepObjective } from "./step_objective.ts";
import type { Workspace } from "./workspace.ts";

export interface StepStart {
  iterate: Iterate;
  /** Its R, with the upwind flux. */
  enriched: Float64Array;
  previous: schedules.Parameters;
  mayCollapse: boolean;
}

export interface StepOutcome {
  /** Where the line search ended, and the same after the robustness measures. */
  accepted: Iterate;
  next: Iterate;
  /** The sum over elements of ‖R‖ and ‖r‖: a small R means nothing far from the equations. */
  error: number;
  parameters: schedules.Parameters;
  report: Omit<Iteration, "iteration">;
}

/** After a step this short, the flow is brought nearer to its equations before the next. */
const BLOCKED = 0.05;

/** Undefined if the linearised problem is singular. Only a search uses the robustness measures. */
export function sqpStep(
  workspace: Workspace,
  stage: Stage,
  start: StepStart,
): StepOutcome | undefined {
  const { options, work } = workspace, { iterate, enriched, previous, mayCollapse } = start;
  const searching = stage.kind === "search", { maxStrain } = options.regularisation;

  // This step's objective, with its κ and γ.
  const objective = stepObjective(workspace, iterate, enriched, stage);
  let at = evaluate(objective, iterate, enriched);
  if (searching && previous.stepLength <= BLOCKED) at = restore(objective, at);
  objective.distortionWeight = schedules.nextDistortionWeight(previous, at, options.distortion);
  const regularisation = schedules.regularisationWeight(previous, at, options.regularisation);

  // The search direction.
  const direction = workspace.searchDirection(objective, at, regularisation);
  if (!direction) return undefined;
  const { step, motion } = direction;

  // The line search, with its μ.
  const penalty = schedules.nextPenalty(previous, at, step, options.lineSearch);
  const strains = elementStrains(iterate, step.mesh);
  const longest = maxStrain > 0 ? Math.min(1, maxStrain / largest(strains)) : 1;
  const limits = { ...options.lineSearch, penalty, longest };
  const search = searchLine(objective, at, step, motion, limits);
  const accepted = maxStrain > 0
    ? schedules.adaptStiffness(at, step, strains, search, maxStrain)
    : search.accepted.iterate;

  // Collapse, straightening and re-initialisation.
  const { error, ...measured } = measure(objective, search);
  const trouble = { ...measured, mayCollapse };
  const { iterate: next = accepted, ...changes } = searching
    ? timed(work, "mesh changes", () => modify(workspace, accepted, trouble, options))
    : UNMODIFIED;

  const shared = {
    distortionWeight: objective.distortionWeight,
    penalty,
    stepLength: search.length,
  };
  const parameters = {
    ...shared,
    regularisation: schedules.nextRegularisation(previous, at, search, options.regularisation),
    disturbed: changes.collapses + changes.resets > 0,
  };
  const report = {
    degree: { solution: iterate.degree, geometry: iterate.mesh.degree },
    elements: next.memory.length,
    ...measured,
    optimality: step.optimality,
    regularisation,
    ...shared,
    krylovIterations: step.iterations,
    splits: 0,
    ...changes,
  };
  return { accepted, next, error, parameters, report };
}

/** A few pseudo-time steps, where the equations on a frozen mesh are stable enough for them. */
function restore(objective: Objective, at: Evaluation): Evaluation {
  const isStable = at.iterate.degree === 0 || objective.damping?.some((value) => value > 0);
  if (!isStable || at.iterate.lean) return at;
  const limits = { tolerance: 0.1 * norm(at.residual), maxIterations: 5, courant: 30 };
  const { values } = solveFrozen(objective.system, dampedFlow(objective, at.iterate), limits);
  return evaluate(objective, { ...at.iterate, values });
}

function measure(
  { weights, distortionWeight }: Objective,
  { accepted, backtracks }: LineSearch,
): Pick<Iteration, "residual" | "enrichedResidual" | "distortion" | "backtracks"> & {
  error: number;
} {
  const errors = elementNorms(accepted.weighted, weights.length).map((size, k) =>
    size / weights[k]
  );
  return {
    residual: norm(accepted.residual),
    enrichedResidual: norm(errors),
    distortion: distortionWeight * Math.sqrt(2 * accepted.distortion),
    backtracks,
    error: oneNorm(errors) + oneNorm(elementNorms(accepted.residual, weights.length)),
  };
}
