/** One pass of the paper's Algorithm 1. */
import { solveFrozen } from "../dg/pseudo_time.ts";
import { timed } from "../dg/work.ts";
import { largest, norm, oneNorm } from "../linalg/vector.ts";
import type { Direction } from "./direction/step.ts";
import { mayFactorWhole } from "./direction/step_size.ts";
import { adaptStiffness } from "./element_schedules.ts";
import { emphasised } from "./emphasis.ts";
import type { Iterate } from "./iterate.ts";
import { type LineSearch, searchLine } from "./line_search.ts";
import { elementStrains } from "./mesh_terms/mesh_terms.ts";
import { modify, UNMODIFIED } from "./modifications/modify.ts";
import {
  dampedFlow,
  elementNorms,
  evaluate,
  type Evaluation,
  type Objective,
} from "./objective.ts";
import type { SolverOptions } from "./options.ts";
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
  /**
   * What a stage's progress is judged by. It is not f_err but the sum over elements of ‖R‖ and ‖r‖,
   * since a small R means nothing far from the equations.
   */
  error: number;
  parameters: schedules.Parameters;
  report: Omit<Iteration, "iteration">;
}

/** After a step this short, the flow is brought nearer to its equations before the next. */
const BLOCKED = 0.05;
/** That takes at most these pseudo-time steps, which aim at this share of ‖r‖. */
const RESTORATION = { maxIterations: 5, courant: 30, share: 0.1 };

/** A release repairs the mesh only after a step this short, which a crushed element may have stopped. */
const HELD_BACK = 0.25;

/** Undefined if the linearised problem is singular. */
export function sqpStep(
  workspace: Workspace,
  stage: Stage,
  start: StepStart,
): StepOutcome | undefined {
  const { options, work } = workspace, { previous, mayCollapse } = start;

  // The objective, with this step's κ and γ.
  const { objective, at } = poseStep(workspace, stage, start);
  const regularisation = schedules.regularisationWeight(previous, at, options.regularisation);

  // The search direction.
  const direction = workspace.searchDirection(objective, at, regularisation, {
    previous: previous.neglected,
    maxStrain: options.regularisation.maxStrain,
    lastMultipliers: previous.multipliers,
  });
  if (!direction) return undefined;
  const { step } = direction;

  // The line search, with this step's μ.
  const penalty = schedules.nextPenalty(previous, at, step, options.lineSearch);
  const { search, accepted } = moveAlong(objective, at, direction, penalty, options);
  const { error, ...measured } = measure(objective, search);

  // Collapse, straightening and re-initialisation.
  const isHeldBack = !stage.asPublished && search.length < HELD_BACK;
  const { iterate: next = accepted, ...changes } = stage.kind === "search" || isHeldBack
    ? timed(work, "mesh changes", () => modify(workspace, accepted, { ...measured, mayCollapse }))
    : UNMODIFIED;

  // What the next step starts from, and what the history shows.
  const used = { distortionWeight: objective.distortionWeight, penalty, stepLength: search.length };
  const parameters = {
    ...used,
    regularisation: schedules.nextRegularisation(previous, at, search, options.regularisation),
    disturbed: changes.collapses + changes.resets > 0,
    neglected: direction.neglected,
    multipliers: changes.collapses > 0 ? undefined : step.multipliers,
  };
  const report = {
    degree: { solution: next.degree, geometry: next.mesh.degree },
    elements: next.memory.length,
    ...measured,
    optimality: step.optimality,
    regularisation,
    ...used,
    krylovIterations: step.iterations,
    splits: 0,
    ...changes,
  };
  return { accepted, next, error, parameters, report };
}

/** The step's objective, and the point that it starts from. */
function poseStep(
  workspace: Workspace,
  stage: Stage,
  { iterate, enriched, previous }: StepStart,
): { objective: Objective; at: Evaluation } {
  const objective = stepObjective(workspace, iterate, enriched, stage);
  let at = evaluate(objective, iterate, enriched);
  const isBlocked = !stage.asPublished && previous.stepLength <= BLOCKED;
  if (stage.kind === "search" && isBlocked) at = restore(objective, at);
  const distortionWeight = schedules.nextDistortionWeight(
    previous,
    at,
    workspace.options.distortion,
  );
  return { objective: { ...objective, distortionWeight }, at };
}

/** The line search, within each element's trust region if those are in use. */
function moveAlong(
  objective: Objective,
  at: Evaluation,
  { step, motion }: Direction,
  penalty: number,
  { lineSearch, collapse, regularisation: { maxStrain } }: SolverOptions,
): { search: LineSearch; accepted: Iterate } {
  const strains = elementStrains(objective.system.grid.model.team, at.iterate, step.mesh);
  const longest = maxStrain > 0 ? Math.min(1, maxStrain / largest(strains)) : 1;
  const limits = { ...lineSearch, penalty, longest, removalRatio: collapse.jacobianRatio };
  const search = searchLine(objective, at, step, motion, limits);
  if (maxStrain === 0) return { search, accepted: search.accepted.iterate };
  return { search, accepted: adaptStiffness(at, step, strains, search, maxStrain) };
}

/** A few pseudo-time steps, where the equations on a frozen mesh are stable enough for them. */
function restore(objective: Objective, at: Evaluation): Evaluation {
  const isStable = at.iterate.degree === 0 || objective.damping?.some((value) => value > 0);
  if (!isStable || at.iterate.lean || !mayFactorWhole(objective.system.grid)) return at;
  const limits = { ...RESTORATION, tolerance: RESTORATION.share * norm(at.residual) };
  const { values } = solveFrozen(objective.system, dampedFlow(objective, at.iterate), limits);
  return evaluate(objective, { ...at.iterate, values });
}

type Measured = Pick<Iteration, "residual" | "enrichedResidual" | "distortion" | "backtracks">;

/** The figures of the point where a line search ended, with R's reweighting taken out. */
function measure(
  { weights, emphasis, distortionWeight }: Objective,
  { accepted, backtracks }: LineSearch,
): Measured & Pick<StepOutcome, "error"> {
  const sizes = elementNorms(accepted.weighted, weights.length).map((size, k) => size / weights[k]);
  const errors = emphasised(sizes, emphasis?.errors);
  return {
    residual: norm(accepted.residual),
    enrichedResidual: norm(errors),
    distortion: distortionWeight * Math.sqrt(2 * accepted.distortion),
    backtracks,
    error: oneNorm(errors) + oneNorm(elementNorms(accepted.residual, weights.length)),
  };
}
