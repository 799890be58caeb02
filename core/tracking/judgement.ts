/** Judges a finished try, keeps the best, and applies the strategy's remedy if it falls short. */
import { adoptEdits, type Checkpoint, decide } from "./checkpoint.ts";
import { diagnoseInAnyUnits } from "./diagnostics/any_units.ts";
import type { Diagnosis } from "./diagnostics/diagnose.ts";
import { emphasisOf } from "./emphasis.ts";
import { splitElements } from "./modifications/refinement.ts";
import { removeSlivers } from "./modifications/removal.ts";
import { elementLimits } from "./optimise.ts";
import { regimeOf } from "./regime.ts";
import type { Stage } from "./stages.ts";
import { firstGuess } from "./starting_state.ts";
import { remedyFor } from "./strategy.ts";
import type { Workspace } from "./workspace.ts";

/** Ranks any solution of the equations ahead of a state that is none. */
const UNSOLVED = 1e9;
/** A diagnostic at this multiple of its limit is no near miss. */
const PLAINLY_WRONG = 2;
/** A finer start has at least this many times the elements of the try before it. */
const FINER = 1.5;
/** One of these diagnostics above this share of its limit often marks a shock that is off its faces. */
const DOUBTFUL = { names: ["Rankine-Hugoniot", "untracked jump", "smeared shock"], share: 0.5 };

/** The largest ratio of a diagnostic to its limit. */
function shortfall({ diagnostics: [residual, ...rest] }: Diagnosis): number {
  const ratio = ({ value, limit }: typeof residual): number =>
    Number.isNaN(value) ? Infinity : value / limit;
  return residual.passed ? Math.max(...rest.map(ratio)) : UNSOLVED * ratio(residual);
}

/** Why a try is not yet the answer; undefined if it is. A singular point always has a large defect. */
export function objectionTo(
  { diagnostics }: Diagnosis,
  { keepsViscosity }: Stage,
): string | undefined {
  const failed = diagnostics.filter(({ passed }) => !passed).map(({ name }) => name);
  if (failed.length > 0) return `these diagnostics failed: ${failed.join(", ")}`;
  const narrow = diagnostics.find(({ name, value, limit }) =>
    DOUBTFUL.names.includes(name) && value > DOUBTFUL.share * limit
  );
  return narrow && !keepsViscosity ? `${narrow.name} passed only narrowly` : undefined;
}

function halveAll(state: Checkpoint): string {
  const { searched } = state, everywhere = { most: Infinity, limit: Infinity, coarsen: false };
  adoptEdits(state, splitElements(searched!, [...searched!.memory.keys()], everywhere));
  return "halve every element";
}

/** At the places of trouble, removes slivers and splits what is left. */
function repair(state: Checkpoint, { options, model }: Workspace, troubled: number[]): string {
  const cleaned = removeSlivers(
    state.searched!,
    options.collapse.enabled ? troubled : [],
    options.collapse.flips,
  );
  const refined = splitElements(cleaned.iterate, cleaned.remaining, {
    ...elementLimits(state, options),
    coarsen: options.collapse.enabled,
    emphasis: emphasisOf(model.scales, cleaned.iterate)?.flaws,
  });
  adoptEdits(state, { ...refined, collapses: refined.collapses + cleaned.changes });
  return `remove ${cleaned.changes} slivers, split ${refined.splits} edges`;
}

/** Puts the state where the remedy starts from, and returns its stages. */
function retry(
  state: Checkpoint,
  workspace: Workspace,
  stage: Stage,
  { diagnostics, troubled, flaws }: Diagnosis,
  objection: string,
): Stage[] {
  const { model, options } = workspace;
  const solved = diagnostics[0].passed;
  const regime = regimeOf(model, state.iterate);
  const failure = { stage, solved, flaws, regime, retry: ++state.retries };
  const { from, stages, manner } = remedyFor({ problem: model.problem, options }, failure);
  let action = "start again";
  if (from === "start") {
    state.iterate = firstGuess(model, options, stages[0].q).iterate;
    state.retriesBeforeStart = state.retries;
    // A flow that is plainly another one is no fallback, however well it solves the equations.
    if (solved && shortfall(state.best!.diagnosis) > PLAINLY_WRONG) delete state.best;
  } else if (from === "finer start") {
    const least = FINER * state.iterate.memory.length;
    state.iterate = firstGuess(model, options, stages[0].q, least).iterate;
  } else {
    const change = from === "halved search" ? halveAll(state) : repair(state, workspace, troubled);
    action = `go back to the last search, ${change} and try again`;
  }
  decide(state, `${action} ${manner}`, objection);
  return stages;
}

/** Returns the stages of a further try, if there is to be one. */
export function judge(state: Checkpoint, workspace: Workspace, stage: Stage): Stage[] {
  const { options } = workspace, { iterate } = state;
  const diagnosis = diagnoseInAnyUnits(workspace, iterate),
    objection = objectionTo(diagnosis, stage);
  if (!objection || !state.best || shortfall(diagnosis) < shortfall(state.best.diagnosis)) {
    state.best = { iterate, diagnosis };
  }
  if (!objection || !state.searched) return [];
  const spent = state.history.length >= options.maxIterations
    ? "maxIterations"
    : state.retries - (state.retriesBeforeStart ?? 0) >= options.retries && "retries";
  if (!spent) return retry(state, workspace, stage, diagnosis, objection);
  decide(state, "stop with the best solution so far", `solver.${spent} is used up`);
  return [];
}
