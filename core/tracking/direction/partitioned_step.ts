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

  constructor(
    private readonly system: FlowSystem,
    private readonly limits: SolverOptions["step"],
    size: number,
    neglected: NeglectedSides,
  ) {
    const { grid } = system;
    this.regions = partition(grid, size).map((region) =>
      new NormalEquations(grid, region, neglected)
    );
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
    const units = new Float64Array(2 * at.residual.length + grid.coordinateCount),
      parts = this.split(units);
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
    const b = inUnits(scaled(-1, this.join(given))), plain = new Float64Array(b.length);
    const { solution, iterations } = gmres(
      (x) => inUnits(this.join(this.multiply(model, this.split(x)))),
      (x) => {
        for (let k = 0; k < x.length; k++) plain[k] = x[k] * units[k];
        return this.join(this.precondition(model, this.split(plain)));
      },
      b,
      { target: share * norm(b), maxIterations },
    );
    return { found: this.split(solution), iterations };
  }

  private multiply(model: LinearModel, given: Unknowns): Unknowns {
    const { residual, gradient } = model.roundTrip(given, given.multipliers);
    addScaled(gradient.mesh, 1, model.meshForce(given.mesh));
    model.subproblem.motion.project(gradient.mesh);
    return { ...gradient, multipliers: residual };
  }

  /** In each region, Δz = (B + ω²JᵀJ)⁻¹(a + ω²Jᵀb) and λ = ω²(JΔz − b), for a right side (a, b). */
  private precondition(model: LinearModel, given: Unknowns): Unknowns {
    const { objective: { damping, emphasis }, constraint, motion } = model.subproblem,
      { system } = this,
      { grid } = system;
    const pull = applyWeights(scaled(OMEGA ** 2, given.multipliers), emphasis?.equations),
      rows = grid.prolong(pull);
    const slope = { flow: given.flow.slice(), mesh: given.mesh };
    system.addDamping(damping, pull, slope.flow);
    // Each region touches only its own part of `local`, or the work would grow as the mesh squared.
    const local = model.zero(), found = model.zero(), none = model.zero();
    const vectors = this.regions.map((equations) => {
      const { elements, nodes } = equations.region;
      this.copy(elements, nodes, slope, local);
      constraint.addTransposeProduct(rows, local, elements);
      motion.project(local.mesh, nodes);
      return equations.gather(local);
    });
    this.factors.solve(vectors);
    for (const vector of [rows, local.flow, local.mesh]) vector.fill(0);
    this.regions.forEach((equations, k) => {
      const { elements, nodes, ownNodes } = equations.region;
      equations.addScattered(1, vectors[k], local);
      motion.project(local.mesh, nodes);
      constraint.addProduct(local, rows, elements);
      this.copy(elements, ownNodes, local, found);
      this.copy(elements, nodes, none, local);
    });
    const residual = grid.restrict(rows);
    system.addDamping(damping, found.flow, residual);
    addScaled(applyWeights(residual, emphasis?.equations), -1, given.multipliers);
    return { ...found, multipliers: scaled(OMEGA ** 2, residual) };
  }

  /** Copies the flow in some elements, and the places of some nodes. */
  private copy(
    elements: Int32Array,
    nodes: Int32Array,
    from: Displacement,
    to: Displacement,
  ): void {
    const { unknowns, mesh } = this.system.grid;
    copyRuns(elements, unknowns, from.flow, to.flow);
    copyRuns(nodes, mesh.dimension, from.mesh, to.mesh);
  }

  /** Views of one vector. */
  private split(all: Float64Array): Unknowns {
    const { elements, unknowns } = this.system.grid, n = elements * unknowns;
    return {
      flow: all.subarray(0, n),
      multipliers: all.subarray(n, 2 * n),
      mesh: all.subarray(2 * n),
    };
  }

  private join({ flow, multipliers, mesh }: Unknowns): Float64Array {
    const all = new Float64Array(2 * flow.length + mesh.length);
    all.set(flow), all.set(multipliers, flow.length), all.set(mesh, 2 * flow.length);
    return all;
  }
}

/** Copies the runs of `size` numbers that belong to some elements or nodes. */
function copyRuns(which: Int32Array, size: number, from: Float64Array, to: Float64Array): void {
  for (let k = 0; k < which.length; k++) {
    for (let at = which[k] * size, end = at + size; at < end; at++) to[at] = from[at];
  }
}
