/** The solver: runs a plan of stages, one unit of work at a time. */
import { guessFlow, solveFirstOrder } from "../dg/first_order_start.ts";
import { Model } from "../dg/model.ts";
import { residualUnits, unscalePoint } from "../dg/scales.ts";
import { noWork } from "../dg/work.ts";
import { norm } from "../linalg/vector.ts";
import { elementCount } from "../mesh/mesh.ts";
import { showPoint } from "../mesh/points.ts";
import type { Problem, Solution } from "../problem.ts";
import type { Checkpoint } from "./checkpoint.ts";
import { pinDataJumps, startingMesh } from "./data_jumps.ts";
import { statusOf } from "./diagnostics/diagnose.ts";
import { startIterate, withDegrees } from "./iterate.ts";
import { judge } from "./judgement.ts";
import { optimise } from "./optimise.ts";
import { type SolverOptions, solverSchema, type SolverSettings } from "./options.ts";
import type { Decision, Iteration, TrackingResult } from "./result.ts";
import { initialParameters } from "./schedules.ts";
import { settle } from "./settle.ts";
import { planStages } from "./stages.ts";
import { Workspace } from "./workspace.ts";

export type { Checkpoint };

function initialState(model: Model, options: SolverOptions, start?: Solution): Checkpoint {
  const { problem, scales } = model, stages = planStages(problem, options, start !== undefined);
  const given = start && model.scale(start);
  const { mesh, added } = given
    ? pinDataJumps(model, given.mesh)
    : startingMesh(model, stages[0].q);
  const flow = given
    ? { ...given, mesh: { ...given.mesh, pins: mesh.pins } }
    : guessFlow(model, mesh);
  return {
    iterate: startIterate({ ...flow, mixing: options.damping.mixing }),
    stages,
    errors: [],
    parameters: initialParameters(options),
    retries: 0,
    initialElements: elementCount((start ?? problem).mesh),
    history: [],
    decisions: added.map((point) => ({
      iteration: 0,
      action: `pin a vertex at ${showPoint(unscalePoint(scales, point), 6)}`,
      reason: "the boundary data jump there",
    })),
    work: noWork(),
  };
}

export class Tracker {
  private readonly model: Model;
  private readonly workspace: Workspace;
  private readonly state: Checkpoint;

  /** `start` replaces the problem's mesh and the first-order start with a solution that is tracked. */
  constructor(
    problem: Problem,
    settings: SolverSettings = {},
    from: { start?: Solution; checkpoint?: Checkpoint } = {},
  ) {
    const options = solverSchema.parse(settings);
    this.model = new Model(problem, options);
    this.state = from.checkpoint
      ? structuredClone(from.checkpoint)
      : initialState(this.model, options, from.start);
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
    const { state, workspace } = this, { iterate, stages: [stage] } = state;
    switch (stage.kind) {
      case "start": {
        const dissipation = state.retries > 0 ? "gentle" : "strong";
        state.iterate = {
          ...iterate,
          ...solveFirstOrder(workspace.system(iterate), iterate, dissipation),
        };
        break;
      }
      case "search":
      case "release":
        if (optimise(state, workspace, stage)) return;
        break;
      case "settle":
        state.iterate = settle(
          workspace,
          withDegrees(iterate, stage.p, stage.q),
          stage.maxIterations,
        );
        break;
      case "judge":
        judge(state, workspace, stage);
    }
    state.stages.shift();
  }

  result(): TrackingResult {
    const { state: { best, history, decisions, work }, model } = this;
    if (!best) throw new Error("The solve has not finished");
    const { diagnostics, trackedFaces } = best.diagnosis,
      { grid } = this.workspace.system(best.iterate);
    const enriched = grid.enrichedResidual(best.iterate), residual = grid.restrict(enriched);
    const units = residualUnits(model.scales);
    const unscaled = (rows: Float64Array): number =>
      norm(rows.map((x, k) => x * units[k % units.length]));
    this.workspace.release();
    return {
      status: statusOf(best.diagnosis),
      solution: model.unscale(best.iterate),
      residual: norm(residual),
      enrichedResidual: norm(enriched),
      unscaled: { residual: unscaled(residual), enrichedResidual: unscaled(enriched) },
      diagnostics,
      trackedFaces,
      history,
      decisions,
      ...work,
    };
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
