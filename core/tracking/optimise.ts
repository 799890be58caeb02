/** Runs a search or release stage one step at a time. */
import { norm } from "../linalg/vector.ts";
import { power } from "../portable_math.ts";
import { makeAdmissible } from "./admissibility.ts";
import { adoptEdits, type Checkpoint, decide } from "./checkpoint.ts";
import { residualSensor } from "./diagnostics/elements.ts";
import { adaptViscosity, keepViscosity } from "./element_schedules.ts";
import { emphasisOf } from "./emphasis.ts";
import { withDegrees } from "./iterate.ts";
import { elementsToSplit, splitElements } from "./modifications/refinement.ts";
import { elementNorms } from "./objective.ts";
import { refinementLimits, type SolverOptions } from "./options.ts";
import { initialParameters } from "./schedules.ts";
import { sqpStep, type StepOutcome } from "./sqp_step.ts";
import { endStage, isDepleted, isStageOver, recordStep } from "./stage_progress.ts";
import type { Stage } from "./stages.ts";
import type { Workspace } from "./workspace.ts";

/** ‖R‖ at which the solution is exact to round-off, and below which refinement is pointless. */
const ROUND_OFF = 1e-13, NEARLY_EXACT = 1e-9;
/** Damping is removed once it has faded to this share, or is this small everywhere. */
const FADED = 3e-3, INVISCID = 1e-5;
/** During a search, viscosity moves this share of the way to its target at each step. */
const VISCOSITY_RELAXATION = 0.5;
/** Each retry allows this share of the starting count of elements more. */
const GROWTH_PER_RETRY = 0.1;

/** The most elements that one round of refinement may make, and that the mesh may then have. */
export function elementLimits(
  { iterate, retries, initialElements }: Checkpoint,
  options: SolverOptions,
): { most: number; limit: number } {
  const { batch, growth } = refinementLimits(options, iterate.mesh.dimension);
  return {
    most: batch * initialElements,
    limit: (growth + GROWTH_PER_RETRY * retries) * initialElements,
  };
}

function elementErrors({ iterate }: Checkpoint, workspace: Workspace, stage: Stage): Float64Array {
  const system = workspace.system(iterate), upwind = system.enrichedResidual(iterate);
  return elementNorms(system.withFlux(iterate, stage.flux, upwind), iterate.memory.length);
}

export function refine(state: Checkpoint, workspace: Workspace, stage: Stage): void {
  const { options } = workspace,
    { iterate } = state,
    errors = elementErrors(state, workspace, stage);
  if (iterate.mesh.dimension === 1 || !(norm(errors) > NEARLY_EXACT)) return;
  const emphasis = emphasisOf(workspace.model, iterate);
  const refined = splitElements(iterate, elementsToSplit(iterate, errors, emphasis?.errors), {
    ...elementLimits(state, options),
    coarsen: options.collapse.enabled,
    emphasis: emphasis?.flaws,
  });
  if (refined.iterate === iterate) return;
  adoptEdits(state, refined);
  state.errors.fill(Infinity);
  delete state.stageBest;
}

/** The share of the damping that is left at this step. */
function dampingShare(
  { errors, iterate }: Checkpoint,
  stage: Stage,
  { damping }: SolverOptions,
): number {
  if (stage.kind === "search") return 1;
  const share = power(damping.decay, errors.length + 1);
  return share < FADED || iterate.memory.every(({ viscosity }) => viscosity < INVISCID) ? 0 : share;
}

/** Takes a step; or returns undefined if the stage should end without one. */
function takeStep(state: Checkpoint, workspace: Workspace, stage: Stage): StepOutcome | undefined {
  const { options, model } = workspace,
    taken = state.errors.length,
    searching = stage.kind === "search";
  if (state.history.length >= options.maxIterations) return undefined;
  const share = dampingShare(state, stage, options);
  const mixed = {
    ...state.iterate,
    mixing: share * options.damping.mixing,
    lean: stage.lean,
  };
  const { iterate, enriched } = makeAdmissible(workspace.system(mixed), mixed);
  if (!(norm(enriched) > (stage.enough ?? ROUND_OFF))) return undefined;
  const strength = stage.p === 0 ? 0 : share * options.damping.strength;
  const sensor = strength > 0 ? residualSensor(model, iterate, enriched) : undefined;
  const relaxation = searching && taken > 0 ? VISCOSITY_RELAXATION : 1;
  const damped = adaptViscosity(iterate, sensor, strength, relaxation);
  const previous = state.parameters, mayCollapse = !isDepleted(state, options, iterate);
  const outcome = sqpStep(workspace, stage, { iterate: damped, enriched, previous, mayCollapse });
  if (!outcome) decide(state, "end the stage", "the linearised problem is singular");
  return outcome;
}

function keepSingularViscosity(state: Checkpoint): void {
  state.iterate = keepViscosity(state.iterate);
  const count = state.iterate.memory.filter(({ lastingDamping }) => lastingDamping).length;
  if (count > 0) {
    decide(state, `keep the viscosity of ${count} elements`, "the search has not resolved them");
  }
}

/** Does one step of the stage, and returns whether that is over. */
export function optimise(state: Checkpoint, workspace: Workspace, stage: Stage): boolean {
  const { options } = workspace, searching = stage.kind === "search";
  if (state.errors.length === 0) {
    state.iterate = withDegrees(state.iterate, stage.p, stage.q);
    if (searching) state.parameters = initialParameters(options);
    else if (stage.keepsViscosity) keepSingularViscosity(state);
  }
  if (stage.refineAt.includes(state.errors.length)) refine(state, workspace, stage);
  const outcome = takeStep(state, workspace, stage);
  if (outcome) recordStep(state, stage, outcome);
  const isOver = !outcome || isStageOver(state, options, stage, outcome);
  if (isOver) endStage(state, stage);
  return isOver;
}
