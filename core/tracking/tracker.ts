/** Tracks on one mesh, from one state: runs a plan of stages, one unit of work at a time. */
import { solveFirstOrder } from "../dg/first_order_start.ts";
import { Model } from "../dg/model.ts";
import { residualUnits } from "../dg/scales.ts";
import { norm } from "../linalg/vector.ts";
import type { Problem, Solution } from "../problem.ts";
import { capture } from "./capture.ts";
import { type Checkpoint, decide } from "./checkpoint.ts";
import { statusOf } from "./diagnostics/diagnose.ts";
import { withLastingDamping } from "./element_schedules.ts";
import { emphasisOf } from "./emphasis.ts";
import { withDegrees } from "./iterate.ts";
import { judge } from "./judgement.ts";
import { applyWeights } from "./objective.ts";
import { optimise } from "./optimise.ts";
import { solverSchema, type SolverSettings } from "./options.ts";
import { regimeOf } from "./regime.ts";
import type { Decision, Iteration, TrackingResult } from "./result.ts";
import { settle } from "./settle.ts";
import type { Stage } from "./stages.ts";
import { startingState } from "./starting_state.ts";
import type { SteppedSolve } from "./stepped_solve.ts";
import { branchFor, type Brief, coldPlan, warmPlan } from "./strategy.ts";
import { Workspace } from "./workspace.ts";

export type { Checkpoint };

/** Where a tracker begins, if not from the problem's own mesh. */
export interface Origin {
  /** A mesh and flow to carry on from. */
  start?: Solution;
  /** The stages to run. Default: `warmPlan` from a `start`, and otherwise `coldPlan`. */
  plan?: (brief: Brief) => Stage[];
  /** The saved state of a tracker of the same problem, which overrules the other two. */
  checkpoint?: Checkpoint;
}

export class Tracker implements SteppedSolve<Checkpoint> {
  readonly model: Model;
  private readonly workspace: Workspace;
  private readonly state: Checkpoint;

  constructor(problem: Problem, settings: SolverSettings = {}, origin: Origin = {}) {
    const { start, plan = start ? warmPlan : coldPlan, checkpoint } = origin;
    const options = solverSchema.parse(settings);
    this.model = new Model(problem, options);
    this.state = checkpoint
      ? structuredClone(checkpoint)
      : startingState(this.model, options, plan({ problem, options }), start);
    this.workspace = new Workspace(this.model, options, this.state.work);
  }

  get finished(): boolean {
    return this.state.stages.length === 0;
  }

  get history(): Iteration[] {
    return this.state.history;
  }

  get decisions(): Decision[] {
    return this.state.decisions;
  }

  current(): Solution {
    return this.model.unscale(this.state.iterate);
  }

  checkpoint(): Checkpoint {
    return structuredClone(this.state);
  }

  /** Does one SQP step, or the whole of a stage that has none. */
  advance(): void {
    const { state, model, workspace: { options } } = this, [stage] = state.stages;
    const next = this.run(stage);
    if (!next) return;
    state.stages.splice(0, 1, ...next);
    const regime = stage.mayBranch && regimeOf(model, state.iterate);
    const branch = regime && branchFor({ problem: model.problem, options }, stage, regime);
    if (!branch) return;
    state.stages = branch.stages;
    decide(state, branch.action, `the Mach number reaches ${regime.mach.toFixed(2)}`);
  }

  result(): TrackingResult {
    const { state: { best, history, decisions, work }, model } = this;
    if (!best) throw new Error("The solve has not finished");
    const { diagnostics, trackedFaces } = best.diagnosis;
    const system = this.workspace.system(best.iterate);
    const flow = withLastingDamping(best.iterate);
    const enriched = system.grid.enrichedResidual(flow), residual = system.residual(flow, enriched);
    const units = residualUnits(model.scales);
    const unscaled = (rows: Float64Array): number =>
      norm(rows.map((x, k) => x * units[k % units.length]));
    const emphasis = emphasisOf(model, best.iterate);
    const emphasisedNorm = (rows: Float64Array, weights?: Float64Array): number =>
      norm(applyWeights(rows.slice(), weights));
    this.workspace.release();
    return {
      status: statusOf(best.diagnosis),
      solution: model.unscale(best.iterate),
      residual: emphasisedNorm(residual, emphasis?.equations),
      enrichedResidual: emphasisedNorm(enriched, emphasis?.errors),
      unscaled: { residual: unscaled(residual), enrichedResidual: unscaled(enriched) },
      diagnostics,
      trackedFaces,
      history,
      decisions,
      ...work,
    };
  }

  /** Once the stage is over, returns any that are to run ahead of the rest of the plan. */
  private run(stage: Stage): Stage[] | undefined {
    const { state, workspace } = this, { iterate } = state;
    switch (stage.kind) {
      case "start": {
        const flow = solveFirstOrder(workspace.system(iterate), iterate);
        state.iterate = { ...iterate, ...flow };
        return [];
      }
      case "search":
      case "release":
        return optimise(state, workspace, stage) ? [] : undefined;
      case "capture":
        capture(state, workspace, stage);
        return [];
      case "settle":
        state.iterate = settle(
          workspace,
          withDegrees(iterate, stage.p, stage.q),
          stage.maxIterations,
        );
        return [];
      case "judge":
        return judge(state, workspace, stage);
    }
  }
}

/** Solves a problem to the end. */
export function track(
  problem: Problem,
  settings?: SolverSettings,
  start?: Solution,
): TrackingResult {
  const tracker = new Tracker(problem, settings, { start });
  while (!tracker.finished) tracker.advance();
  return tracker.result();
}
