/** Judges a finished try, keeps the best, and plans another if it falls short. */
import { guessFlow } from "../dg/first_order_start.ts";
import { adoptEdits, type Checkpoint, decide } from "./checkpoint.ts";
import { startingMesh } from "./data_jumps.ts";
import { diagnose, type Diagnosis } from "./diagnostics/diagnose.ts";
import { startIterate } from "./iterate.ts";
import { splitElements } from "./modifications/refinement.ts";
import { removeSlivers } from "./modifications/removal.ts";
import { elementLimit } from "./optimise.ts";
import { finalStages, planStages, type Stage } from "./stages.ts";
import type { Workspace } from "./workspace.ts";

/** The largest ratio of a diagnostic to its limit. Any solution of the equations beats none. */
function shortfall({ diagnostics: [residual, ...rest] }: Diagnosis): number {
  const ratio = ({ value, limit }: typeof residual): number =>
    Number.isNaN(value) ? Infinity : value / limit;
  return residual.passed ? Math.max(...rest.map(ratio)) : 1e9 * ratio(residual);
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

/**
 * Another try starts from the end of the last search, which has the same elements as the judged
 * solution. It goes on at the final degree, with R made to object to an expansion jump if one
 * stands; or from p = 0, which alone sharpens a smeared contact and is the last hope otherwise.
 */
function planRetry(
  state: Checkpoint,
  workspace: Workspace,
  stage: Stage,
  { diagnostics, troubled }: Diagnosis,
): void {
  const { options, model } = workspace;
  const failed = diagnostics.filter(({ passed }) => !passed).map(({ name }) => name);
  state.retries++;
  const reason = `these diagnostics failed: ${failed.join(", ")}`;
  if (state.retries === 1 && diagnostics[0].passed && failed.includes("total enthalpy")) {
    // The equations are solved, but by another flow: the fault is in the first-order start.
    const stages = planStages(model.problem, options, false);
    const flow = guessFlow(model, startingMesh(model, stages[0].q).mesh);
    state.iterate = startIterate({ ...flow, mixing: options.damping.mixing });
    state.stages.push(...stages);
    return decide(state, "start again, with a less dissipative first-order solution", reason);
  }
  const repairs = repair(state, workspace, troubled);
  const penalise = options.enrichedFlux === "auto" && stage.flux !== "entropic" &&
    failed.includes("entropy");
  const afresh = !penalise && (failed.includes("smeared contact") || state.retries > 2);
  state.stages.push(
    ...afresh
      ? planStages(model.problem, options, false).slice(1).map((next) => ({ ...next, q: stage.q }))
      : finalStages({ ...stage, flux: penalise ? "entropic" : stage.flux }, {
        refineAt: [4, 6, 8, 10, 12],
      }),
  );
  const tack = afresh
    ? " from the lowest degree"
    : penalise
    ? " with a penalty on expansion jumps"
    : "";
  decide(
    state,
    `go back to the last search, ${repairs} and try again${tack}`,
    reason,
  );
}

export function judge(state: Checkpoint, workspace: Workspace, stage: Stage): void {
  const { options } = workspace, { iterate } = state;
  const diagnosis = diagnose(workspace.system(iterate), iterate, options.tolerance.residual);
  if (!state.best || shortfall(diagnosis) < shortfall(state.best.diagnosis)) {
    state.best = { iterate, diagnosis };
  }
  if (diagnosis.diagnostics.every(({ passed }) => passed) || !state.searched) return;
  if (state.history.length >= options.maxIterations) {
    decide(state, "stop with the best solution so far", "solver.maxIterations is used up");
  } else if (state.retries >= options.retries) {
    decide(state, "stop with the best solution so far", "solver.retries is used up");
  } else planRetry(state, workspace, stage, diagnosis);
}
