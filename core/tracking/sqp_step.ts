/** One pass of the paper's Algorithm 1. */
import { solveFrozen } from "../dg/pseudo_time.ts";
import { timed } from "../dg/work.ts";
import { largest, norm, oneNorm } from "../linalg/vector.ts";
import { faceScales } from "../mesh/geometry.ts";
import { elementStrains } from "./elasticity.ts";
import type { Iterate } from "./iterate.ts";
import { searchLine } from "./line_search.ts";
import { modify, UNMODIFIED } from "./modifications.ts";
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
import type { Workspace } from "./workspace.ts";

/**
 * A line has no corners to weight down, and once its shocks are found it is most accurate with the
 * other nodes evenly spread: errors add up along it in ways that R does not see.
 */
const SWELLING_ON_A_LINE = [10, 20, 100];

export interface StepOutcome {
  /** Where the line search ended, and the same after the robustness measures. */
  accepted: Iterate;
  next: Iterate;
  /** The sum over elements of ‖R‖ and ‖r‖: a small R means nothing far from the equations. */
  error: number;
  parameters: schedules.Parameters;
  report: Omit<Iteration, "iteration">;
}

/**
 * Least squares spreads a residual that cannot be removed, as at a corner, over the flow around it.
 * Weighting the worst elements down keeps it where it is. That would hide the shocks that are still
 * to be found, so it comes in only as the degree rises.
 */
function elementWeights(errors: Float64Array, degree: number, reweighting: number): Float64Array {
  const typical = oneNorm(errors) / errors.length, power = reweighting * Math.min(degree, 2) / 2;
  return errors.map((error) => (1 + (error / typical) ** 2) ** (-power / 4));
}

function objectiveAt(
  workspace: Workspace,
  iterate: Iterate,
  enriched: Float64Array,
  stage: Stage,
): Objective {
  const { options } = workspace,
    scales = faceScales(iterate.mesh),
    system = workspace.system(iterate);
  const { flux } = stage;
  const { distortion } = options, onLine = iterate.mesh.dimension === 1;
  const errors = elementNorms(
    system.withFlux(iterate, flux, enriched),
    scales.length,
  );
  return {
    system,
    flux,
    weights: elementWeights(errors, iterate.degree, onLine ? 0 : options.reweighting),
    damping: scales.map((scale, element) => scale * iterate.memory[element].viscosity),
    distortionWeight: 0,
    shape: {
      ...distortion,
      strictness: distortion.easing ** stage.easing,
      swelling: distortion.swelling * (onLine ? SWELLING_ON_A_LINE[stage.easing] : 1),
    },
  };
}

/** Pseudo-time steps first, when the damped flow is too far from its equations for Newton's step. */
function restore(objective: Objective, at: Evaluation, lastLength: number): Evaluation {
  const residual = norm(at.residual), damped = objective.damping?.some((value) => value > 0);
  const isStable = damped || at.iterate.degree === 0;
  if (!isStable || at.iterate.lean || lastLength > 0.05) return at;
  const { values } = solveFrozen(objective.system, dampedFlow(objective, at.iterate), {
    tolerance: 0.1 * residual,
    maxIterations: 5,
    courant: 30,
  });
  return evaluate(objective, { ...at.iterate, values });
}

/** Undefined if the linearised problem is singular. Only a search uses the robustness measures. */
export function sqpStep(
  workspace: Workspace,
  { iterate, enriched, mayCollapse }: {
    iterate: Iterate;
    enriched: Float64Array;
    mayCollapse: boolean;
  },
  previous: schedules.Parameters,
  stage: Stage,
): StepOutcome | undefined {
  const { options, work } = workspace, { regularisation: { maxStrain }, distortion } = options;
  const objective = objectiveAt(workspace, iterate, enriched, stage),
    searching = stage.kind === "search";
  let at = evaluate(objective, iterate, enriched);
  if (searching) at = restore(objective, at, previous.stepLength);
  objective.distortionWeight = schedules.nextDistortionWeight(previous, at, distortion);
  const regularisation = schedules.regularisationWeight(previous, at, options.regularisation);

  const direction = workspace.searchDirection(objective, at, regularisation);
  if (!direction) return undefined;
  const { step, motion } = direction;

  const penalty = schedules.nextPenalty(previous, at, step, options.lineSearch);
  const strains = elementStrains(iterate, step.mesh);
  const longest = maxStrain > 0 ? Math.min(1, maxStrain / largest(strains)) : 1;
  const search = searchLine(objective, at, step, motion, {
    ...options.lineSearch,
    penalty,
    longest,
  });
  const accepted = maxStrain > 0
    ? schedules.adaptStiffness(at, step, strains, search, maxStrain)
    : search.accepted.iterate;
  const residual = norm(search.accepted.residual);
  const errors = elementNorms(search.accepted.weighted, strains.length).map((error, k) =>
    error / objective.weights[k]
  );

  const { iterate: next = accepted, ...changes } = searching
    ? timed(
      work,
      "mesh changes",
      () =>
        modify(
          workspace,
          accepted,
          { residual, backtracks: search.backtracks, mayCollapse },
          options,
        ),
    )
    : UNMODIFIED;
  return {
    accepted,
    next,
    error: oneNorm(errors) + oneNorm(elementNorms(search.accepted.residual, errors.length)),
    parameters: {
      regularisation: schedules.nextRegularisation(previous, at, search, options.regularisation),
      distortionWeight: objective.distortionWeight,
      penalty,
      stepLength: search.length,
      disturbed: changes.collapses + changes.resets > 0,
    },
    report: {
      degree: { solution: iterate.degree, geometry: iterate.mesh.degree },
      elements: next.memory.length,
      residual,
      enrichedResidual: norm(errors),
      optimality: step.optimality,
      distortion: objective.distortionWeight * Math.sqrt(2 * search.accepted.distortion),
      stepLength: search.length,
      regularisation,
      distortionWeight: objective.distortionWeight,
      penalty,
      backtracks: search.backtracks,
      krylovIterations: step.iterations,
      splits: 0,
      ...changes,
    },
  };
}
