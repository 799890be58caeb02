/**
 * A solve with error bars: track, estimate the outputs' errors, and while they miss the user's
 * tolerances, refine where they arise and track again. With no tolerances there is one round.
 */
import { noWork, timed, type Work } from "../dg/work.ts";
import { InputError } from "../input_error.ts";
import { elementCount } from "../mesh/mesh.ts";
import type { Problem, Solution } from "../problem.ts";
import type { SolverSettings } from "../tracking/options.ts";
import { regimeOf } from "../tracking/regime.ts";
import type { Decision, Iteration, TrackingResult } from "../tracking/result.ts";
import type { SteppedSolve } from "../tracking/stepped_solve.ts";
import { type Checkpoint, type Origin, Tracker } from "../tracking/tracker.ts";
import {
  type Accuracy,
  blameOf,
  DEFAULT_MAX_ELEMENTS,
  type Demand,
  demandsOf,
  diagnosticOf,
  excessOf,
  rejudged,
  withBars,
} from "./accuracy.ts";
import { estimateErrors } from "./estimate.ts";
import { type Outputs, outputsOf, reconciled } from "./outputs.ts";
import { refineForOutputs } from "./refine_for_outputs.ts";
import { roundPlan } from "./round_plan.ts";

/** A round aims at this share of the tolerances, so as not to fall just short of them. */
const AIM = 0.6;
/** It multiplies the count of elements by at most this, by dimension: estimates see only so far. */
const MAX_GROWTH = [0, 4, 2, 2];
/** And by at least this: the gain from a few splits is lost in the scatter of a new search. */
const MIN_GROWTH = 1.3;
/** With room for less growth than this, a round would only draw its error bars again. */
const LEAST_ROOM = 1.1;
/** A round gains if it leaves at most this share of the least error so far. */
const GAIN = 0.9;
const MAX_ROUNDS_WITHOUT_GAIN = 3;
/** The tracker's own repairs can multiply the count of elements by this. */
const REPAIR_GROWTH = 1.5;

export interface MeasuredResult extends TrackingResult {
  outputs: Outputs;
}

/** What the rounds that are over have left. */
interface Rounds {
  history: Iteration[];
  decisions: Decision[];
  work: Work;
  /** `excess` is the largest ratio of an error to its tolerance; infinite unless it converged. */
  best?: { result: MeasuredResult; excess: number };
  /** Those of the last round that converged, with the error bars of its own estimates. */
  lastOutputs?: Outputs;
  withoutGain: number;
  /** Whether the tracker may add elements in this round. */
  mayGrow: boolean;
  finished: boolean;
}

/** That of the current round's tracker. A tracker's own will do, as the first round. */
export type LoopCheckpoint = Checkpoint & { rounds?: Rounds };

function addTo<Key extends string>(sums: Record<Key, number>, more: Record<Key, number>): void {
  for (const key of Object.keys(more) as Key[]) sums[key] = (sums[key] ?? 0) + more[key];
}

function numberedAfter<Item extends { iteration: number }>(
  { history }: Rounds,
  items: readonly Item[],
): Item[] {
  return items.map((item) => ({ ...item, iteration: history.length + item.iteration }));
}

export class AccuracyLoop implements SteppedSolve<LoopCheckpoint, MeasuredResult> {
  private tracker: Tracker;
  private readonly rounds: Rounds;

  constructor(
    private readonly problem: Problem,
    private readonly settings: SolverSettings = {},
    private readonly accuracy: Accuracy = {},
    origin: Origin & { checkpoint?: LoopCheckpoint } = {},
  ) {
    this.rounds = structuredClone(origin.checkpoint?.rounds) ??
      {
        history: [],
        decisions: [],
        work: noWork(),
        withoutGain: 0,
        mayGrow: true,
        finished: false,
      };
    this.tracker = this.trackerFrom(origin);
  }

  get finished(): boolean {
    return this.rounds.finished;
  }

  get history(): Iteration[] {
    const { rounds, tracker } = this;
    return [...rounds.history, ...numberedAfter(rounds, rounds.finished ? [] : tracker.history)];
  }

  get decisions(): Decision[] {
    const { rounds, tracker } = this;
    return [
      ...rounds.decisions,
      ...numberedAfter(rounds, rounds.finished ? [] : tracker.decisions),
    ];
  }

  current(): Solution {
    return this.finished ? this.result().solution : this.tracker.current();
  }

  checkpoint(): LoopCheckpoint {
    return { ...this.tracker.checkpoint(), rounds: structuredClone(this.rounds) };
  }

  advance(): void {
    if (this.tracker.finished) return this.endRound();
    try {
      this.tracker.advance();
    } catch (error) {
      // A refined mesh that outgrows the memory must not lose the rounds before it.
      if (!(error instanceof InputError && this.rounds.best)) throw error;
      this.stop(error.message);
    }
  }

  result(): MeasuredResult {
    const { best, history, decisions, work, finished } = this.rounds;
    if (!best || !finished) throw new Error("The solve has not finished");
    return { ...best.result, history, decisions, ...work };
  }

  private trackerFrom(origin: Origin): Tracker {
    const { problem, settings, rounds } = this;
    const refinement = { ...settings.refinement, batch: 0 };
    return new Tracker(problem, rounds.mayGrow ? settings : { ...settings, refinement }, origin);
  }

  private endRound(): void {
    const { problem, settings, accuracy, rounds } = this, tracked = this.tracker.result();
    const { solution, status } = tracked, hasTolerances = demandsOf(accuracy).length > 0;
    rounds.decisions.push(...numberedAfter(rounds, tracked.decisions));
    rounds.history.push(...numberedAfter(rounds, tracked.history));
    addTo(rounds.work.counts, tracked.counts);
    addTo(rounds.work.phaseSeconds, tracked.phaseSeconds);

    // An untracked solution's estimates are no error bars, but they still say where to refine.
    const estimates = status === "converged" || status === "untracked" && hasTolerances
      ? timed(
        rounds.work,
        "estimates",
        () => estimateErrors(problem, solution, settings, this.tracker.model, hasTolerances),
      )
      : undefined;
    const own = outputsOf(problem, solution, status === "converged" ? estimates : undefined);
    const outputs = reconciled(own, rounds.lastOutputs);
    if (status === "converged") rounds.lastOutputs = own;
    const demands = withBars(demandsOf(accuracy, estimates), outputs);
    this.keepIfBest({ ...tracked, outputs }, demands);

    if (!hasTolerances || rounds.best!.excess <= 1) rounds.finished = true;
    else if (!estimates) this.stop(`this round is ${status}, with no estimates to refine by`);
    else if (rounds.withoutGain < MAX_ROUNDS_WITHOUT_GAIN) this.refine(tracked, demands);
    else this.stop(`${rounds.withoutGain} rounds have brought no gain`);
  }

  private keepIfBest(result: MeasuredResult, demands: Demand[]): void {
    const { rounds } = this, least = rounds.best?.excess ?? Infinity;
    const excess = result.status === "converged" ? excessOf(demands) : Infinity;
    rounds.withoutGain = excess < GAIN * least ? 0 : rounds.withoutGain + 1;
    this.widenBest();
    if (rounds.best && !(excess < rounds.best.excess)) return;
    rounds.best = { result: { ...result, history: [], decisions: [] }, excess };
    if (result.status !== "converged") return;
    const added = demands.map((demand) => diagnosticOf(demand, result.solution.mesh));
    rounds.best.result.diagnostics = [...result.diagnostics, ...added];
    if (!(excess <= 1)) rounds.best.result.status = "inaccurate";
  }

  /** The best round's bars must overlap those of the later ones. It has missed a tolerance already. */
  private widenBest(): void {
    const { best, lastOutputs } = this.rounds;
    if (best?.result.status !== "inaccurate") return;
    const { result } = best, outputs = reconciled(result.outputs, lastOutputs);
    const demands = withBars(demandsOf(this.accuracy), outputs);
    best.result = { ...result, outputs, diagnostics: rejudged(result.diagnostics, demands) };
    best.excess = excessOf(demands);
  }

  private refine({ solution, status, trackedFaces }: TrackingResult, demands: Demand[]): void {
    const { rounds, tracker: { model } } = this, { mesh } = solution, before = elementCount(mesh);
    const { maxElements = DEFAULT_MAX_ELEMENTS } = this.accuracy;
    const refined = refineForOutputs(model.scale(solution), blameOf(demands, mesh), {
      remaining: AIM / Math.max(1, excessOf(demands)),
      minElements: MIN_GROWTH * before,
      maxElements: Math.min(maxElements, MAX_GROWTH[mesh.dimension] * before),
    });
    const after = elementCount(refined.mesh);
    if (after < LEAST_ROOM * before) {
      return this.stop(`too few more elements fit within ${maxElements}`);
    }
    const figures = demands.map(({ name, error, tolerance }) =>
      `${name} ± ${error.toExponential(1)} against ${tolerance.toExponential(1)}`
    );
    this.decide(
      `refine from ${before} to ${after} elements`,
      `the estimates are ${figures.join(", ")}`,
    );
    rounds.mayGrow = REPAIR_GROWTH * after <= maxElements;
    const findings = {
      isSmooth: status === "converged" && trackedFaces.length === 0,
      regime: regimeOf(model, refined),
    };
    this.tracker = this.trackerFrom({
      start: model.unscale(refined),
      plan: (brief) => roundPlan(brief, findings),
    });
  }

  private stop(reason: string): void {
    this.decide("stop refining, with the best solution so far", reason);
    this.rounds.finished = true;
  }

  private decide(action: string, reason: string): void {
    this.rounds.decisions.push({ iteration: this.rounds.history.length, action, reason });
  }
}
