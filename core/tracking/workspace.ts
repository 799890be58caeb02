/** What is kept between steps for as long as the topology and degrees stay the same. */
import { FlowSystem } from "../dg/flow_system.ts";
import type { Flow, Model } from "../dg/model.ts";
import { timed, type Work } from "../dg/work.ts";
import { norm } from "../linalg/vector.ts";
import { Motion } from "../mesh/motion.ts";
import { CoupledStep } from "./direction/coupled_step.ts";
import { type Neglect, type NeglectedSides, neglectedSides } from "./direction/neglected_sides.ts";
import { PartitionedStep } from "./direction/partitioned_step.ts";
import { ReducedStep } from "./direction/reduced_step.ts";
import type { Direction, StepSolver, Subproblem } from "./direction/step.ts";
import { regionSize, shapeOf } from "./direction/step_size.ts";
import type { Evaluation, Objective } from "./objective.ts";
import type { SolverOptions } from "./options.ts";

/** While ‖r‖ is this share of ‖R‖, a rough step gains as much as an exact one. */
const FAR_FROM_EQUATIONS = 0.2;

type DirectionOptions = Neglect & Partial<Pick<Subproblem, "maxStrain" | "lastMultipliers">>;

export class Workspace {
  private flowSystem?: FlowSystem;
  private motion?: Motion;
  private readonly solvers = new Map<string, StepSolver>();
  /** What the coupled ones among them leave out. */
  private neglected?: NeglectedSides;

  constructor(readonly model: Model, readonly options: SolverOptions, readonly work: Work) {}

  system(flow: Flow): FlowSystem {
    if (this.flowSystem?.fits(flow)) return this.flowSystem;
    this.release();
    return this.flowSystem = timed(
      this.work,
      "analysis",
      () => new FlowSystem(this.model, flow, this.work),
    );
  }

  /** The step from `at` for a given γ; undefined if it is singular. */
  searchDirection(
    objective: Objective,
    at: Evaluation,
    regularisation: number,
    { maxStrain = 0, lastMultipliers, ...neglect }: DirectionOptions = {},
  ): (Direction & { neglected?: NeglectedSides }) | undefined {
    const { options, work } = this, { system, flux, stagnation } = objective, { iterate } = at;
    const { constraint, enriched, finish } = system.startLinearising(iterate, flux, !!stagnation);
    const motion = this.motion?.serves(iterate.mesh) ? this.motion : new Motion(iterate.mesh);
    this.motion = motion;
    const { frame } = options.regularisation;
    const subproblem = {
      objective,
      at,
      motion,
      constraint,
      enriched,
      regularisation,
      maxStrain,
      // Where exact steps will follow, the rough ones before them gain nothing by these.
      lastMultipliers: this.isAlwaysInRegions(system) ? lastMultipliers : undefined,
      frame: frame === "auto" ? objective.frame ?? "current" : frame,
      distortionCurvature: options.distortion.curvature,
    };
    const { method, tolerance } = options.step;
    const isReduced = method === "reduced" || (method === "auto" && iterate.degree === 0);
    const neglected = isReduced
      ? undefined
      : timed(work, "analysis", () => neglectedSides(subproblem, tolerance, neglect));
    let solver: StepSolver;
    try {
      // This thread analyses the matrix's pattern while the helpers work on its numbers.
      solver = this.solver(system, at, neglected);
    } finally {
      finish();
    }
    stagnation?.addDerivativesTo(enriched, iterate);
    if (neglected) {
      for (const each of new Set([constraint, enriched])) {
        timed(work, "jacobian", () => each.lumpAcross(neglected));
      }
    }
    const step = solver.solve(subproblem);
    work.counts.krylovIterations += step?.iterations ?? 0;
    return step && { step, motion, neglected };
  }

  release(): void {
    this.flowSystem?.release();
    this.releaseSolvers();
    this.flowSystem = undefined;
  }

  private releaseSolvers(): void {
    for (const solver of this.solvers.values()) solver.release();
    this.solvers.clear();
  }

  private isAlwaysInRegions({ grid }: FlowSystem): boolean {
    const { regionElements } = this.options.step;
    return regionSize(shapeOf(grid), grid.elements, regionElements) < grid.elements;
  }

  /** The choice rests on this step alone, so a resumed solve makes the same one. A reduced step has no `neglected`. */
  private solver(
    system: FlowSystem,
    { residual, weighted }: Evaluation,
    neglected?: NeglectedSides,
  ): StepSolver {
    const { grid } = system, limits = this.options.step, { regionElements } = limits;
    const kept = (name: string, make: () => StepSolver): StepSolver => {
      if (!this.solvers.has(name)) this.solvers.set(name, timed(this.work, "analysis", make));
      return this.solvers.get(name)!;
    };
    if (!neglected) return kept("reduced", () => new ReducedStep(system, limits));
    if (this.neglected?.some((mark, k) => mark !== neglected[k])) this.releaseSolvers();
    this.neglected = neglected;
    const error = norm(weighted), rough = error > 0 && norm(residual) > FAR_FROM_EQUATIONS * error;
    const size = regionSize(shapeOf(grid), grid.elements, regionElements, rough);
    return size < grid.elements
      ? kept("regions", () => new PartitionedStep(system, limits, size, neglected))
      : kept("whole", () => new CoupledStep(system, limits, neglected));
  }
}
