/** Judges a finished try, keeps the best, and applies the strategy's remedy if it falls short. */
import { oneNorm } from "../linalg/vector.ts";
import { adoptEdits, type Checkpoint, decide, type Verdict } from "./checkpoint.ts";
import { diagnoseInAnyUnits } from "./diagnostics/any_units.ts";
import type { Diagnosis } from "./diagnostics/diagnose.ts";
import { emphasised, emphasisOf } from "./emphasis.ts";
import type { Iterate } from "./iterate.ts";
import { splitElements } from "./modifications/refinement.ts";
import { removeSlivers } from "./modifications/removal.ts";
import { elementNorms } from "./objective.ts";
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

/** A try is bent if its error ends this much above its search's, and is more than next to nothing. */
const BENT = { growth: 1.15, least: 1e-6 };

/** The sum over elements of ‖R‖. Unlike the 2-norm, it shows a slight error in many of them. */
function totalError(workspace: Workspace, iterate: Iterate): number {
  const enriched = workspace.system(iterate).grid.enrichedResidual(iterate);
  const emphasis = emphasisOf(workspace.model, iterate);
  return oneNorm(emphasised(elementNorms(enriched, iterate.memory.length), emphasis?.errors));
}

/**
 * Taking the damping away should lower the error. But on a mesh that lacks a feature, such as a Mach
 * stem, the equations may then hold only for another flow, which the steps reach by bending a shock
 * upstream. Each face's defect stays small, so no diagnostic need show it.
 */
function verdictOn({ iterate, searched }: Checkpoint, workspace: Workspace): Verdict {
  const before = searched ? totalError(workspace, searched) : Infinity;
  const isBent = totalError(workspace, iterate) > Math.max(BENT.growth * before, BENT.least);
  return { iterate, diagnosis: diagnoseInAnyUnits(workspace, iterate), isBent };
}

/** The largest ratio of a diagnostic to its limit. A bent try ranks behind any other that passes. */
export function shortfall(
  { diagnosis: { diagnostics: [residual, ...rest] }, isBent }: Verdict,
): number {
  const ratio = ({ value, limit }: typeof residual): number =>
    Number.isNaN(value) ? Infinity : value / limit;
  if (!residual.passed) return UNSOLVED * ratio(residual);
  return Math.max(isBent ? 1 : 0, ...rest.map(ratio));
}

/** Why a try is not yet the answer; undefined if it is. A singular point always has a large defect. */
export function objectionTo(
  { diagnosis: { diagnostics }, isBent }: Verdict,
  { keepsViscosity }: Stage,
): string | undefined {
  const failed = diagnostics.filter(({ passed }) => !passed).map(({ name }) => name);
  if (failed.length > 0) return `these diagnostics failed: ${failed.join(", ")}`;
  if (keepsViscosity) return undefined;
  const narrow = diagnostics.find(({ name, value, limit }) =>
    DOUBTFUL.names.includes(name) && value > DOUBTFUL.share * limit
  );
  if (narrow) return `${narrow.name} passed only narrowly`;
  return isBent ? "the error grew as the damping was removed" : undefined;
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
    emphasis: emphasisOf(model, cleaned.iterate)?.flaws,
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
    if (solved && shortfall(state.best!) > PLAINLY_WRONG) delete state.best;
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
  const { options } = workspace, verdict = verdictOn(state, workspace);
  const objection = objectionTo(verdict, stage);
  if (!objection || !state.best || shortfall(verdict) < shortfall(state.best)) state.best = verdict;
  if (!objection || !state.searched) return [];
  const spent = state.history.length >= options.maxIterations
    ? "maxIterations"
    : state.retries - (state.retriesBeforeStart ?? 0) >= options.retries && "retries";
  if (!spent) return retry(state, workspace, stage, verdict.diagnosis, objection);
  decide(state, "stop with the best solution so far", `solver.${spent} is used up`);
  return [];
}
