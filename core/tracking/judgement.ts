/** Judges a finished try, keeps the best, and plans another if it falls short. */
import { guessFlow } from "../dg/first_order_start.ts";
import { adoptEdits, type Checkpoint, decide } from "./checkpoint.ts";
import { startingMesh } from "./data_jumps.ts";
import { diagnose, type Diagnosis, statusOf } from "./diagnostics/diagnose.ts";
import { startIterate } from "./iterate.ts";
import { splitElements } from "./modifications/refinement.ts";
import { removeSlivers } from "./modifications/removal.ts";
import { elementLimit } from "./optimise.ts";
import { finalStages, planStages, type Stage } from "./stages.ts";
import type { Workspace } from "./workspace.ts";

/** Ranks any solution of the equations ahead of a state that is none. */
const UNSOLVED = 1e9;
/** The steps of a further search before which the mesh is refined. */
const RETRY_REFINEMENT = [4, 6, 8, 10, 12];

/** The largest ratio of a diagnostic to its limit.  */
function shortfall({ diagnostics: [residual, ...rest] }: Diagnosis): number {
  const ratio = ({ value, limit }: typeof residual): number =>
    Number.isNaN(value) ? Infinity : value / limit;
  return residual.passed ? Math.max(...rest.map(ratio)) : UNSOLVED * ratio(residual);
}

/** At the places of trouble, removes slivers and splits what is left. */
function repair(state: Checkpoint, { options }: Workspace, troubled: number[]): string {
  const cleaned = removeSlivers(
    state.searched!,
    options.collapse.enabled ? troubled : [],
    options.collapse.flips,
  );
  const refined = splitElements(cleaned.iterate, cleaned.remaining, {
    most: options.refinement.batch * state.initialElements,
    limit: elementLimit(state, options),
    coarsen: options.collapse.enabled,
  });
  adoptEdits(state, { ...refined, collapses: refined.collapses + cleaned.changes });
  return `remove ${cleaned.changes} slivers, split ${refined.splits} edges`;
}

/** Goes back to the starting mesh, with a gentle first-order solution. */
function startAgain(state: Checkpoint, { model, options }: Workspace): string {
  const stages = planStages(model.problem, options, false);
  const flow = guessFlow(model, startingMesh(model, stages[0].q).mesh);
  state.iterate = startIterate({ ...flow, mixing: options.damping.mixing });
  state.stages.push(...stages);
  return "start again, with a less dissipative first-order solution";
}

/** Goes back to the end of the last search, which has the same elements as the judged solution. */
function searchAgain(
  state: Checkpoint,
  workspace: Workspace,
  stage: Stage,
  troubled: number[],
  failed: string[],
): string {
  const { options, model } = workspace;
  const action = `go back to the last search, ${repair(state, workspace, troubled)} and try again`;
  const search = { refineAt: [...RETRY_REFINEMENT] };
  if (failed.includes("entropy") && options.enrichedFlux === "auto" && stage.flux !== "entropic") {
    state.stages.push(...finalStages({ ...stage, flux: "entropic" }, search));
    return `${action} with a penalty on expansion jumps`;
  }
  // Only a search from p = 0 sharpens a smeared contact. It is also the last hope.
  if (failed.includes("smeared contact") || state.retries > 2) {
    const [, ...afterStart] = planStages(model.problem, options, false);
    state.stages.push(...afterStart.map((next) => ({ ...next, q: stage.q })));
    return `${action} from the lowest degree`;
  }
  state.stages.push(...finalStages(stage, search));
  return action;
}

function planRetry(
  state: Checkpoint,
  workspace: Workspace,
  stage: Stage,
  { diagnostics, troubled }: Diagnosis,
): void {
  const failed = diagnostics.filter(({ passed }) => !passed).map(({ name }) => name);
  state.retries++;
  // The equations are solved, but by another flow: the fault is in the first-order start.
  const isOtherFlow = failed.includes("total enthalpy") && !failed.includes("residual");
  const action = isOtherFlow && state.retries === 1
    ? startAgain(state, workspace)
    : searchAgain(state, workspace, stage, troubled, failed);
  decide(state, action, `these diagnostics failed: ${failed.join(", ")}`);
}

export function judge(state: Checkpoint, workspace: Workspace, stage: Stage): void {
  const { options } = workspace, { iterate } = state;
  const diagnosis = diagnose(workspace.system(iterate), iterate, options.tolerance.residual);
  if (!state.best || shortfall(diagnosis) < shortfall(state.best.diagnosis)) {
    state.best = { iterate, diagnosis };
  }
  if (statusOf(diagnosis) === "converged" || !state.searched) return;
  if (state.history.length >= options.maxIterations) {
    decide(state, "stop with the best solution so far", "solver.maxIterations is used up");
  } else if (state.retries >= options.retries) {
    decide(state, "stop with the best solution so far", "solver.retries is used up");
  } else planRetry(state, workspace, stage, diagnosis);
}
