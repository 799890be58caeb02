/** Follows the steps of a search or release stage, and decides when it ends. */
import { type Checkpoint, decide, replaceIterate } from "./checkpoint.ts";
import type { Iterate } from "./iterate.ts";
import type { SolverOptions } from "./options.ts";
import type { StepOutcome } from "./sqp_step.ts";
import type { Stage } from "./stages.ts";

/** The first steps of a search recover from the change of degree, and are not compared with. */
const RECOVERY_STEPS = 2;

/** A search that ends this much worse than its best state goes back to that state. */
const RELAPSE = 1.2;

export function recordStep(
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

function hasStalled(errors: number[], patience: number, progress: number): boolean {
  const earlier = Math.min(...errors.slice(0, -patience));
  return earlier < Infinity && Math.min(...errors.slice(-patience)) > (1 - progress) * earlier;
}

/** A step keeps to the equations if ‖r‖ is below this share of ‖R‖. */
const FEASIBLE = 0.05;
/** Steps that do, and gain nothing, have found the optimum: this share of the patience is enough. */
const AT_OPTIMUM = 1 / 3;

/** Whether the last steps were on the stage's final problem, kept to its equations and gained nothing. */
function hasArrived(
  { errors, history }: Checkpoint,
  { kind, refineAt }: Stage,
  patience: number,
  progress: number,
): boolean {
  const count = Math.ceil(AT_OPTIMUM * patience), steps = history.slice(-count);
  if (!steps.every((step) => step.residual < FEASIBLE * step.enrichedResidual)) return false;
  if (kind === "search") {
    return refineAt.every((at) => at < errors.length) &&
      hasStalled(errors, count, AT_OPTIMUM * progress);
  }
  // A release has no errors to compare with until its damping is gone, so it goes by ‖R‖.
  const sizes = history.map(({ enrichedResidual }) => enrichedResidual).slice(-count - 1);
  return errors.filter(Number.isFinite).length >= count && hasStalled(sizes, count, progress);
}

/** Whether collapses have taken all the elements that they may. */
export function isDepleted(
  state: Checkpoint,
  { collapse }: SolverOptions,
  { memory }: Iterate,
): boolean {
  return memory.length < (1 - collapse.maxLoss) * state.initialElements;
}

/** A release can take over once ‖r‖ is below this share of ‖R‖. */
const NEAR = 0.25;

/** Looks for runaway collapse and stalls after a step. */
export function isStageOver(
  state: Checkpoint,
  options: SolverOptions,
  stage: Stage,
  { accepted, next, report }: StepOutcome,
): boolean {
  const { tolerance } = options;
  const ending = `end the ${stage.kind} at p = ${stage.p}, q = ${stage.q}`;
  if (isDepleted(state, options, next) && !isDepleted(state, options, accepted)) {
    decide(
      state,
      `${ending}, and collapse no further`,
      `only ${report.elements} of ${state.initialElements} elements are left`,
    );
    return true;
  }
  if (report.optimality <= tolerance.optimality && report.residual <= tolerance.residual) {
    return true;
  }
  const patience = Math.ceil(tolerance.patience / (stage.kind === "search" ? 1 : 2));
  if (hasStalled(state.errors, patience, tolerance.progress)) {
    const reason = `${patience} steps cut the error by less than ${100 * tolerance.progress}%`;
    decide(state, ending, reason);
    return true;
  }
  if (!stage.asPublished && hasArrived(state, stage, patience, tolerance.progress)) {
    decide(state, ending, "its steps keep to the equations, and gain next to nothing");
    return true;
  }
  const isNear = report.residual < NEAR * report.enrichedResidual;
  return state.errors.length >= (isNear && stage.enoughSteps || stage.maxIterations);
}

export function endStage(state: Checkpoint, stage: Stage): void {
  if (state.stageBest && state.errors.at(-1)! > RELAPSE * state.stageBest.error) {
    decide(state, "go back to the best state of this stage", "later steps made the error larger");
    replaceIterate(state, state.stageBest.iterate);
  }
  if (stage.kind === "search") state.searched = state.iterate;
  delete state.stageBest;
  state.errors = [];
}
