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
import { projectionStep } from "./projection.ts";
import { elementsToSplit, splitElements } from "./refinement.ts";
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
const ROUND_OFF = 1e-14;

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
    this.workspace = new Workspace(this.model, this.options, this.state.work);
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
      const flow = solveFirstOrder(this.workspace.system(state.iterate), {
        ...state.iterate,
        mixing: this.options.damping.mixing,
      });
      Object.assign(state, { iterate: startIterate(flow), started: true });
    } else if (stage.kind === "judge") this.judge();
    else if (stage.kind === "settle") this.settle(stage);
    else {
      if (state.errors.length === 0) this.beginStage(stage);
      if (stage.refineAt?.includes(state.errors.length)) this.refine();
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
    if (stage.kind === "search") state.parameters = initialParameters(options);
  }

  private refine(): void {
    const { state, options: { refinement, collapse } } = this, { iterate, initialElements } = state;
    const errors = elementNorms(
      this.workspace.system(iterate).enrichedResidual(iterate),
      iterate.memory.length,
    );
    if (iterate.mesh.dimension === 1 || !(norm(errors) > 1e-10)) return;
    const { iterate: refined, splits, collapses } = splitElements(
      iterate,
      elementsToSplit(iterate, errors),
      {
        most: refinement.batch * initialElements,
        limit: refinement.growth * initialElements,
        coarsen: collapse.enabled,
      },
    );
    if (splits + collapses === 0) return;
    state.iterate = refined;
    state.errors.fill(Infinity);
    delete state.stageBest;
    for (const tally of [state.work.counts, ...state.history.slice(-1)]) {
      tally.splits += splits;
      tally.collapses += collapses;
    }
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
    state.iterate = { ...state.iterate, mixing: fade < 3e-3 ? 0 : fade * options.damping.mixing };
    const relaxation = stage.kind === "search" && taken > 0 ? 0.5 : 1;
    state.iterate = adaptViscosity(
      state.iterate,
      residualSensor(model, state.iterate, enriched),
      strength,
      relaxation,
    );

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
    const { standing } = outcome;
    errors.push(stage.kind === "release" && strength > 0 ? Infinity : standing);
    if (
      stage.kind === "search" && taken >= 2 &&
      !(state.stageBest && state.stageBest.error <= standing)
    ) {
      state.stageBest = { iterate: outcome.accepted, error: standing };
    }
    const { patience, progress, optimality, residual } = options.tolerance;
    if (report.optimality <= optimality && report.residual <= residual) {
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
    (globalThis as any).onStage?.(stage, state);
    state.stages.shift();
    state.errors = [];
    delete state.stageBest;
  }

  private settle(stage: Stage): void {
    const { state, options, workspace } = this, tolerance = 1e-5 * options.tolerance.residual;
    let iterate = { ...withDegrees(state.iterate, stage.p, stage.q), mixing: 0 };
    const system = workspace.system(iterate);
    let residual = norm(system.grid.restrict(system.enrichedResidual(iterate)));
    for (let k = 0; k < stage.maxIterations && residual > tolerance && !options.frozenMesh; k++) {
      const step = projectionStep(workspace, iterate, options);
      if ((globalThis as any).X?.log) {
        console.log("project", residual, step?.residual, state.work.counts.krylovIterations);
      }
      if (!step) break;
      ({ residual } = step);
      iterate = { ...step.iterate, mixing: 0 };
    }
    if (residual > options.tolerance.residual) {
      iterate.values = solveFrozen(system, iterate, {
        tolerance,
        maxIterations: options.frozenMesh ? 100 : 20,
        courant: 10,
      }).values;
    }
    state.iterate = iterate;
    this.endStage(stage);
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
