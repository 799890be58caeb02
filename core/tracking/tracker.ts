/** The solver: runs the stages one step at a time, and watches its own progress. */
import { guessFlow, solveFirstOrder } from "../dg/first_order_start.ts";
import { Model } from "../dg/model.ts";
import { solveFrozen } from "../dg/pseudo_time.ts";
import { residualUnits, scaleMesh, unscalePoint } from "../dg/scales.ts";
import { noWork, timed, type Work } from "../dg/work.ts";
import { norm } from "../linalg/vector.ts";
import { faceScales } from "../mesh/geometry.ts";
import { elementCount } from "../mesh/mesh.ts";
import { withDegree } from "../mesh/weld.ts";
import type { Problem, Solution } from "../problem.ts";
import { pinDataJumps } from "./data_jumps.ts";
import { diagnose, type Diagnosis } from "./diagnostics/diagnose.ts";
import { residualSensor } from "./diagnostics/elements.ts";
import { type Iterate, startIterate, withDegrees } from "./iterate.ts";
import { elementNorms } from "./objective.ts";
import { type SolverOptions, solverSchema, type SolverSettings } from "./options.ts";
import { splitElements, worstElements } from "./refinement.ts";
import type { Decision, Iteration, TrackingResult } from "./result.ts";
import { adaptViscosity, initialParameters, type Parameters } from "./schedules.ts";
import { sqpStep } from "./sqp_step.ts";
import { closingStages, planStages, type Stage } from "./stages.ts";
import { Workspace } from "./workspace.ts";

/** Everything that a solve needs to carry on, as plain data. */
export interface Checkpoint {
  iterate: Iterate;
  started: boolean;
  /** The current stage and those to come. */
  stages: Stage[];
  /** ‖R‖ after each step of the current stage. */
  errors: number[];
  parameters: Parameters;
  /** The best iterate of the current search, and the end of the last one. */
  stageBest?: { iterate: Iterate; error: number };
  searched?: Iterate;
  /** The best judged solution. */
  best?: { iterate: Iterate; diagnosis: Diagnosis };
  tries: number;
  initialElements: number;
  history: Iteration[];
  decisions: Decision[];
  work: Work;
}

/** ‖R‖ at which the solution is exact to round-off. */
const ROUND_OFF = 1e-13;

/** How badly a solution fails: the largest ratio of a diagnostic to its limit. */
function shortfall({ diagnostics }: Diagnosis): number {
  return Math.max(
    ...diagnostics.map(({ value, limit }) => Number.isNaN(value) ? Infinity : value / limit),
  );
}

export class Tracker {
  private readonly options: SolverOptions;
  private readonly model: Model;
  private readonly workspace: Workspace;
  private readonly state: Checkpoint;

  /** `start` replaces the problem's mesh and the first-order start with a solution that is tracked. */
  constructor(
    private readonly problem: Problem,
    settings: SolverSettings = {},
    from: { start?: Solution; checkpoint?: Checkpoint } = {},
  ) {
    this.options = solverSchema.parse(settings);
    this.model = new Model(problem, this.options);
    this.state = from.checkpoint ? structuredClone(from.checkpoint) : this.initialState(from.start);
    this.workspace = new Workspace(this.model, this.state.work);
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

  /** Does one unit of work: the first-order start, an SQP step, or the diagnostics. */
  advance(): void {
    const { state } = this, [stage] = state.stages;
    if (!state.started) {
      const flow = solveFirstOrder(this.workspace.system(state.iterate), state.iterate);
      Object.assign(state, { iterate: startIterate(flow), started: true });
    } else if (stage.kind === "judge") this.judge();
    else {
      if (state.errors.length === 0) this.beginStage(stage);
      if (!this.step(stage)) this.endStage(stage);
    }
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
      status: diagnostics.every(({ passed }) => passed)
        ? "converged"
        : diagnostics[0].passed
        ? "untracked"
        : "unconverged",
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

  private initialState(start?: Solution): Checkpoint {
    const { model, problem, options } = this;
    const stages = planStages(problem.degree, options, start !== undefined);
    // A wall known only through the mesh's own faces would be lost by lowering their degree.
    const least = problem.mesh.patches.some(({ shape }) => shape.type === "faceted")
      ? Math.min(problem.mesh.degree, problem.degree.geometry)
      : 1;
    for (const stage of stages) stage.q = Math.max(stage.q, least);
    const given = start ? model.scale(start) : undefined;
    const { mesh, added } = pinDataJumps(
      model,
      given?.mesh ?? withDegree(scaleMesh(model.scales, problem.mesh), stages[0].q),
    );
    return {
      iterate: startIterate(
        given ? { ...given, mesh: { ...given.mesh, pins: mesh.pins } } : guessFlow(model, mesh),
      ),
      started: given !== undefined,
      stages,
      errors: [],
      parameters: initialParameters(options),
      tries: 0,
      initialElements: elementCount((start ?? problem).mesh),
      history: [],
      decisions: added.map((point) => ({
        iteration: 0,
        action: `pin a vertex at (${
          unscalePoint(model.scales, point).map((x) => +x.toPrecision(6)).join(", ")
        })`,
        reason: "the boundary data jump there",
      })),
      work: noWork(),
    };
  }

  private decide(action: string, reason: string): void {
    this.state.decisions.push({ iteration: this.state.history.length, action, reason });
  }

  private beginStage(stage: Stage): void {
    const { state, options } = this;
    state.iterate = withDegrees(state.iterate, stage.p, stage.q);
    if (stage.refine) {
      const count = state.iterate.memory.length;
      const growth = state.iterate.mesh.dimension === 1 ? 1 : options.refinement.growth;
      const room = Math.floor(growth * state.initialElements) - count;
      const errors = elementNorms(
        this.workspace.system(state.iterate).enrichedResidual(state.iterate),
        count,
      );
      if (norm(errors) > ROUND_OFF) {
        this.split(worstElements(errors, 0.1), count + stage.refine * room, "R is largest there");
      }
    }
    if (stage.kind === "search") state.parameters = initialParameters(options);
  }

  private split(elements: number[], limit: number, reason: string): void {
    const { state } = this, { iterate, changes } = splitElements(state.iterate, elements, limit);
    if (changes === 0) return;
    state.iterate = iterate;
    state.work.counts.splits += changes;
    if (state.history.length > 0) state.history.at(-1)!.splits += changes;
    this.decide(`split ${changes} edges`, reason);
  }

  /** Takes a step, unless the stage is over. Returns whether the stage goes on. */
  private step(stage: Stage): boolean {
    const { state, options, workspace, model } = this, { errors } = state, taken = errors.length;
    const system = workspace.system(state.iterate),
      enriched = system.enrichedResidual(state.iterate);
    const spent = state.history.length >= options.maxIterations || taken >= stage.maxIterations;
    if (spent || options.frozenMesh || !(norm(enriched) > ROUND_OFF)) return false;

    const fade = stage.kind === "search"
      ? 1
      : stage.kind === "release"
      ? options.damping.decay ** (taken + 1)
      : 0;
    const strength = stage.p === 0 || fade < 3e-3 ? 0 : fade * options.damping.strength;
    const relaxation = stage.kind === "search" && taken > 0 ? 0.5 : 1;
    state.iterate = adaptViscosity(
      state.iterate,
      residualSensor(model, state.iterate, enriched),
      strength,
      relaxation,
    );
    if (stage.kind === "settle") {
      state.parameters = {
        ...state.parameters,
        regularisation: 30 * state.parameters.regularisation,
      };
    }

    const outcome = sqpStep(
      workspace,
      state.iterate,
      state.parameters,
      options,
      stage.kind === "search",
    );
    if (!outcome) {
      this.decide("end the stage", "the linearised problem is singular");
      return false;
    }
    const { report } = outcome, error = report.enrichedResidual;
    state.iterate = outcome.next;
    state.parameters = outcome.parameters;
    state.history.push({ iteration: ++state.work.counts.sqpIterations, ...report });
    if (stage.kind === "settle") return errors.push(error) > 0 && report.residual > 1e-4 * error;
    // An iterate that is far from its equations can have a small R that means nothing.
    const standing = error + report.residual;
    errors.push(stage.kind === "release" && strength > 0 ? Infinity : standing);
    if (
      stage.kind === "search" && taken >= 2 &&
      !(state.stageBest && state.stageBest.error <= standing)
    ) {
      state.stageBest = { iterate: outcome.accepted, error: standing };
    }
    const { patience, progress, optimality, residual } = options.tolerance;
    if (report.optimality <= optimality * error && report.residual <= residual && strength === 0) {
      return false;
    }
    const earlier = Math.min(...errors.slice(stage.kind === "search" ? 2 : 0, -patience));
    return !(earlier < Infinity && Math.min(...errors.slice(-patience)) > (1 - progress) * earlier);
  }

  private endStage(stage: Stage): void {
    const { state, options } = this;
    if (stage.kind === "search") {
      if (state.stageBest && state.errors.at(-1)! > 1.2 * state.stageBest.error) {
        this.decide("go back to the best state of this stage", "later steps made ‖R‖ larger");
        state.iterate = state.stageBest.iterate;
      }
      state.searched = state.iterate;
    }
    if (stage.kind === "settle") {
      const system = this.workspace.system(state.iterate),
        tolerance = 1e-6 * options.tolerance.residual;
      const { values } = solveFrozen(system, state.iterate, {
        tolerance,
        maxIterations: options.frozenMesh ? 100 : 10,
        courant: options.frozenMesh ? 10 : Infinity,
      });
      state.iterate = { ...state.iterate, values };
    }
    (globalThis as any).onStage?.(stage, state);
    state.stages.shift();
    state.errors = [];
    delete state.stageBest;
  }

  private judge(): void {
    const { state, options } = this, { iterate } = state, system = this.workspace.system(iterate);
    const diagnosis = diagnose(system, iterate, options.tolerance.residual);
    (globalThis as any).onJudge?.(diagnosis, state);
    if (!state.best || shortfall(diagnosis) < shortfall(state.best.diagnosis)) {
      state.best = { iterate, diagnosis };
    }
    state.stages.shift();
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
