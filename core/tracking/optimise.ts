/** Runs a search or release stage one step at a time, and watches its progress. */
import { norm } from "../linalg/vector.ts";
import { makeAdmissible } from "./admissibility.ts";
import { adoptEdits, type Checkpoint, decide } from "./checkpoint.ts";
import { residualSensor } from "./diagnostics/elements.ts";
import { type Iterate, withDegrees } from "./iterate.ts";
import { elementsToSplit, splitElements } from "./modifications/refinement.ts";
import { elementNorms } from "./objective.ts";
import type { SolverOptions } from "./options.ts";
import { adaptViscosity, initialParameters } from "./schedules.ts";
import { sqpStep, type StepOutcome } from "./sqp_step.ts";
import { FULLY_EASED, type Stage } from "./stages.ts";
import type { Workspace } from "./workspace.ts";

/** ‖R‖ at which the solution is exact to round-off, and below which refinement is pointless. */
const ROUND_OFF = 1e-13, NEARLY_EXACT = 1e-9;
/** Damping is removed once it has faded to this share, or is this small everywhere. */
const FADED = 3e-3, INVISCID = 1e-5;
/** The first steps of a search recover from the change of degree, and are not compared with. */
const RECOVERY_STEPS = 2;
/** A search that ends this much worse than its best state goes back to that state. */
const RELAPSE = 1.2;

/** The most elements that the mesh may now have. Each retry allows a tenth more. */
export function elementLimit(state: Checkpoint, { refinement }: SolverOptions): number {
  return (refinement.growth + 0.1 * state.retries) * state.initialElements;
}

function elementErrors({ iterate }: Checkpoint, workspace: Workspace, stage: Stage): Float64Array {
  const system = workspace.system(iterate), upwind = system.enrichedResidual(iterate);
  return elementNorms(system.withFlux(iterate, stage.flux, upwind), iterate.memory.length);
}

function refine(state: Checkpoint, workspace: Workspace, stage: Stage): void {
  const { options } = workspace,
    { iterate } = state,
    errors = elementErrors(state, workspace, stage);
  if (iterate.mesh.dimension === 1 || !(norm(errors) > NEARLY_EXACT)) return;
  const refined = splitElements(iterate, elementsToSplit(iterate, errors), {
    most: options.refinement.batch * state.initialElements,
    limit: elementLimit(state, options),
    coarsen: options.collapse.enabled,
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
  const share = damping.decay ** (errors.length + 1);
  return share < FADED || iterate.memory.every(({ viscosity }) => viscosity < INVISCID) ? 0 : share;
}

/**
 * The flux leans once shocks are found. Not in the reduced step, which needs the flow to be solvable
 * on a frozen mesh; nor on a line, where a shock's one node can remove its defect.
 */
function leans({ p, easing }: Stage, { step }: SolverOptions, { mesh }: Iterate): boolean {
  return p > 0 && easing === FULLY_EASED && step.method !== "reduced" && mesh.dimension > 1;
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
    lean: leans(stage, options, state.iterate) ? options.fluxLean : 0,
  };
  const { iterate, enriched } = makeAdmissible(workspace.system(mixed), mixed);
  if (!(norm(enriched) > ROUND_OFF)) return undefined;
  const strength = stage.p === 0 ? 0 : share * options.damping.strength;
  const sensor = residualSensor(model, iterate, enriched);
  const damped = adaptViscosity(iterate, sensor, strength, searching && taken > 0 ? 0.5 : 1);
  const previous = state.parameters, mayCollapse = !isDepleted(state, options, iterate);
  const outcome = sqpStep(workspace, stage, { iterate: damped, enriched, previous, mayCollapse });
  if (!outcome) decide(state, "end the stage", "the linearised problem is singular");
  return outcome;
}

function hasStalled(errors: number[], patience: number, progress: number): boolean {
  const earlier = Math.min(...errors.slice(0, -patience));
  return earlier < Infinity && Math.min(...errors.slice(-patience)) > (1 - progress) * earlier;
}

function isDepleted(state: Checkpoint, { collapse }: SolverOptions, { memory }: Iterate): boolean {
  return memory.length < (1 - collapse.maxLoss) * state.initialElements;
}

function record(
  state: Checkpoint,
  stage: Stage,
  { next, accepted, parameters, report, error }: StepOutcome,
): void {
  const { errors } = state, searching = stage.kind === "search";
  Object.assign(state, { iterate: next, parameters });
  state.history.push({ iteration: ++state.work.counts.sqpIterations, ...report });
  const compares = searching
    ? errors.length >= RECOVERY_STEPS
    : next.memory.every(({ viscosity }) => viscosity === 0);
  errors.push(compares ? error : Infinity);
  if (searching && compares && !(state.stageBest && state.stageBest.error <= error)) {
    state.stageBest = { iterate: accepted, error };
  }
}

/** Looks for cycles, runaway collapse and stalls after a step. Returns whether the stage goes on. */
function watch(
  state: Checkpoint,
  options: SolverOptions,
  stage: Stage,
  { accepted, next, report }: StepOutcome,
): boolean {
  const { tolerance, reinitialisation: { maxResets } } = options;
  const spent = ({ memory }: Iterate): number =>
    memory.filter(({ resets }) => resets >= maxResets).length;
  if (report.resets > 0 && spent(next) > spent(accepted)) {
    decide(
      state,
      `stop resetting ${spent(next) - spent(accepted)} elements`,
      `each has been reset ${maxResets} times`,
    );
  }
  const ending = `end the ${stage.kind} at p = ${stage.p}, q = ${stage.q}`;
  if (isDepleted(state, options, next) && !isDepleted(state, options, accepted)) {
    decide(
      state,
      `${ending}, and collapse no further`,
      `only ${report.elements} of ${state.initialElements} elements are left`,
    );
    return false;
  }
  if (report.optimality <= tolerance.optimality && report.residual <= tolerance.residual) {
    return false;
  }
  const patience = Math.ceil(tolerance.patience / (stage.kind === "search" ? 1 : 2));
  if (!hasStalled(state.errors, patience, tolerance.progress)) {
    return state.errors.length < stage.maxIterations;
  }
  decide(
    state,
    ending,
    `${patience} steps cut the error by less than ${100 * tolerance.progress}%`,
  );
  return false;
}

/** Does one step of the stage, and returns whether the stage goes on. */
export function optimise(state: Checkpoint, workspace: Workspace, stage: Stage): boolean {
  const { options } = workspace, searching = stage.kind === "search";
  if (state.errors.length === 0) {
    state.iterate = withDegrees(state.iterate, stage.p, stage.q);
    if (searching) state.parameters = initialParameters(options);
  }
  if (stage.refineAt.includes(state.errors.length)) refine(state, workspace, stage);
  const outcome = takeStep(state, workspace, stage);
  if (outcome) record(state, stage, outcome);
  if (outcome && watch(state, options, stage, outcome)) return true;

  if (state.stageBest && state.errors.at(-1)! > RELAPSE * state.stageBest.error) {
    decide(state, "go back to the best state of this stage", "later steps made the error larger");
    state.iterate = state.stageBest.iterate;
  }
  if (searching) state.searched = state.iterate;
  delete state.stageBest;
  state.errors = [];
  return false;
}
