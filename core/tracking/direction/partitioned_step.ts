/**
 * The step for a large mesh, in memory that grows in proportion to it. GMRES solves the equations for
 * Δz and the multipliers, [B Jᵀ; J 0]. Its preconditioner is restricted additive Schwarz (Cai & Sarkis,
 * 1999): each region takes the coupled step with all else held still.
 * So the modes of a tracked shock, for which ∂r/∂u is nearly singular, are still solved together with
 * the nodes that cure them.
 */
import type { FlowSystem } from "../../dg/flow_system.ts";
import { timed } from "../../dg/work.ts";
import { FactorSet } from "../../linalg/cholesky/factor_set.ts";
import { gmres } from "../../linalg/gmres.ts";
import { addScaled, norm, scaled } from "../../linalg/vector.ts";
import { faceSizes } from "../../mesh/geometry.ts";
import { applyWeights } from "../objective.ts";
import type { SolverOptions } from "../options.ts";
import { LinearModel } from "./linear_model.ts";
import type { NeglectedSides } from "./neglected_sides.ts";
import { NormalEquations, OMEGA } from "./normal_equations.ts";
import { RegionalVector } from "./regional_vector.ts";
import { partition } from "./regions.ts";
import type { Displacement, Step, StepSolver, Subproblem } from "./step.ts";

/** Δz and λ; or the two parts of a right side, which are a gradient and a value of r. */
interface Unknowns extends Displacement {
  multipliers: Float64Array;
}

/**
 * What a solve may leave of its right side, as a multiple of `step.tolerance`. A step that lowers R can
 * be rough, since it is only as good as the linearisation; and so can a correction to it.
 */
const SLACK = { descent: 10, projection: 1, correction: 20, adjoint: 10 };
/** An error in r is measured against ‖r‖, or this share of ‖R‖ if that is more. */
const LEAST_RESIDUAL = 0.1;
/** A correction may take this share of the iterations that a step may. */
const CORRECTION_SHARE = 0.2;

export class PartitionedStep implements StepSolver {
  private readonly regions: NormalEquations[];
  private readonly factors: FactorSet;
  private readonly regional: RegionalVector;

  constructor(
    private readonly system: FlowSystem,
    private readonly limits: SolverOptions["step"],
    size: number,
    neglected: NeglectedSides,
  ) {
    const { grid } = system, regions = partition(grid, size);
    this.regions = regions.map((region) => new NormalEquations(grid, region, neglected));
    this.regional = new RegionalVector(grid, regions);
    this.factors = new FactorSet(grid.model.team, this.regions.map(({ factors }) => factors));
  }

  solve(subproblem: Subproblem): Step | undefined {
    const { work } = this.system,
      model = timed(work, "step matrix", () => new LinearModel(subproblem));
    work.counts.factorisations++;
    const factored = this.regions.every((region, k) => {
      const isFinite = region.factor(model);
      this.factors.keep(k);
      region.release();
      return isFinite;
    });
    return factored ? timed(work, "linear solves", () => this.step(model)) : undefined;
  }

  release(): void {
    this.factors.release();
  }

  private step(model: LinearModel): Step {
    const { at, lastMultipliers } = model.subproblem,
      none = new Float64Array(at.residual.length),
      { work } = this.system;
    model.subproblem.constraint.numberJointly(this.regional.places);
    const units = this.units(model), { tolerance, maxGmresIterations } = this.limits;
    const cancel = (
      given: Unknowns,
      purpose: keyof typeof SLACK,
    ): { found: Unknowns; iterations: number } => {
      const most = Math.ceil(
        (purpose === "correction" ? CORRECTION_SHARE : 1) * maxGmresIterations,
      );
      return this.cancel(model, units, given, SLACK[purpose] * tolerance, most);
    };
    // The multipliers spread slowly from region to region, and change little from step to step.
    const { found, iterations } = cancel(
      { ...model.stationarity(lastMultipliers ?? none), multipliers: at.residual },
      norm(at.weighted) > 0 ? "descent" : "projection",
    );
    if (lastMultipliers) addScaled(found.multipliers, 1, lastMultipliers);
    return {
      ...model.describe(found, model.pushForward(found).weighted, found.multipliers),
      iterations,
      correction: (excess, stray) =>
        timed(work, "linear solves", () => {
          const slope = stray ? model.pullBack(none, stray()) : model.zero();
          model.subproblem.motion.project(slope.mesh);
          const { found, iterations } = cancel(
            { ...slope, multipliers: excess },
            "correction",
          );
          work.counts.krylovIterations += iterations;
          return found;
        }),
      influence: (slope) => {
        model.subproblem.motion.project(slope.mesh);
        const { found } = cancel({ ...slope, multipliers: none }, "adjoint");
        return model.influence(model.pushForward(found).weighted, found.multipliers);
      },
    };
  }

  /** The size against which each equation's error is measured. A gradient is ∂R/∂z times R. */
  private units({ subproblem: { at }, grid }: LinearModel): Float64Array {
    const sizes = faceSizes(at.iterate.mesh), d = grid.mesh.dimension;
    const units = this.zeros(), parts = this.split(units);
    const error = Math.max(norm(at.weighted), norm(at.residual)) || 1;
    applyWeights(parts.flow.fill(error), sizes);
    grid.coordinateIndices.forEach((at, k) => {
      const size = sizes[Math.floor(k / grid.coordinates)];
      parts.mesh[at] = Math.max(parts.mesh[at], error * (d === 3 ? Math.sqrt(size) : 1));
    });
    parts.multipliers.fill(Math.max(norm(at.residual), LEAST_RESIDUAL * error));
    return units;
  }

  /** The Δz and λ that cancel a right side, but for a share of it. */
  private cancel(
    model: LinearModel,
    units: Float64Array,
    given: Unknowns,
    share: number,
    maxIterations: number,
  ): { found: Unknowns; iterations: number } {
    const inUnits = (x: Float64Array): Float64Array => {
      for (let k = 0; k < x.length; k++) x[k] /= units[k];
      return x;
    };
    const b = inUnits(scaled(-1, this.join(given))), plain = this.zeros(), found = this.zeros();
    const { solution, iterations } = gmres(
      (x) => inUnits(this.multiply(model, this.split(x))),
      (x) => {
        for (let k = 0; k < x.length; k++) plain[k] = x[k] * units[k];
        this.precondition(model, this.split(plain), this.split(found));
        return found;
      },
      b,
      { target: share * norm(b), maxIterations },
    );
    return { found: this.split(solution), iterations };
  }

  private multiply(model: LinearModel, given: Unknowns): Float64Array {
    const all = this.zeros(), gradient = this.split(all);
    model.roundTrip(given, given.multipliers, gradient, gradient.multipliers);
    addScaled(gradient.mesh, 1, model.meshForce(given.mesh));
    model.subproblem.motion.project(gradient.mesh);
    return all;
  }

  /**
   * In each region, Δz = (B + ω²JᵀJ)⁻¹(a + ω²Jᵀb) and λ = ω²(JΔz − b), for a right side (a, b). It
   * overwrites a.
   */
  private precondition(model: LinearModel, given: Unknowns, found: Unknowns): void {
    const { objective: { damping, emphasis }, constraint, motion } = model.subproblem;
    const { system, regional } = this, { joint } = regional, { multipliers } = found;
    const pull = applyWeights(
      scaled(OMEGA ** 2, given.multipliers, multipliers),
      emphasis?.equations,
    );
    system.addDamping(damping, pull, given.flow);
    regional.spread(given);
    constraint.addTransposeProduct(system.grid.prolong(pull), { joint });
    regional.confine(motion);
    this.factors.solve(regional.parts);
    regional.confine(motion);
    regional.collect(found);
    model.toEquations(constraint.product({ joint }), found.flow, multipliers);
    addScaled(multipliers, -1, given.multipliers);
    scaled(OMEGA ** 2, multipliers, multipliers);
  }

  /** A vector for all the `Unknowns`. */
  private zeros(): Float64Array {
    const { elements, unknowns, coordinateCount } = this.system.grid;
    return new Float64Array(2 * elements * unknowns + coordinateCount);
  }

  /** Views of such a vector. */
  private split(all: Float64Array): Unknowns {
    const { elements, unknowns } = this.system.grid, n = elements * unknowns;
    return {
      flow: all.subarray(0, n),
      multipliers: all.subarray(n, 2 * n),
      mesh: all.subarray(2 * n),
    };
  }

  private join({ flow, multipliers, mesh }: Unknowns): Float64Array {
    const all = this.zeros();
    all.set(flow), all.set(multipliers, flow.length), all.set(mesh, 2 * flow.length);
    return all;
  }
}
