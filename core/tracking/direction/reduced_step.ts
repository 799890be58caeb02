/**
 * The step in the mesh unknowns alone. The linearised constraint gives Δu = −(∂r/∂u)⁻¹(r + ∂r/∂x Δx),
 * which leaves a positive definite system in Δx for conjugate gradients. B_uu is never formed, and
 * a truncated solve still satisfies the constraint. From p = 1 on, each face on a shock adds a stiff
 * mode that costs an iteration.
 */
import type { FlowSystem } from "../../dg/flow_system.ts";
import type { Linearisation } from "../../dg/linearisation.ts";
import { timed } from "../../dg/work.ts";
import { enrichmentRows } from "../../element/operators.ts";
import { conjugateGradients } from "../../linalg/conjugate_gradients.ts";
import { addScaled, dot, norm } from "../../linalg/vector.ts";
import { applyWeights, dampedFlow, type Objective } from "../objective.ts";
import type { SolverOptions } from "../options.ts";
import { MeshMatrices } from "./mesh_matrices.ts";
import { modelMeshTerms, type Step, type StepSolver, type Subproblem } from "./step.ts";

/** The Krylov solve always aims at a gain of at least this share of the error that remains. */
const STALLED_SHARE = 0.01;

/** J: how W·R changes with the nodes, when the flow follows the linearised constraint. */
class ReducedJacobian {
  /** The flow's response, or the multipliers, from the latest product. */
  readonly flow: Float64Array;

  constructor(
    private readonly objective: Objective,
    private readonly constraint: Linearisation,
    private readonly enriched: Linearisation,
  ) {
    const { elements, unknowns } = objective.system.grid;
    this.flow = new Float64Array(elements * unknowns);
  }

  /** out = J·dx, plus the effect of the Newton step that removes `residual`. */
  multiply(dx: Float64Array, out: Float64Array, residual?: Float64Array): Float64Array {
    const { system: { grid, factors }, weights } = this.objective, { flow } = this;
    const byMesh = this.constraint.product({ mesh: dx }), isOne = this.enriched === this.constraint;
    if (isOne) out.set(byMesh);
    grid.restrict(byMesh, flow);
    if (residual) addScaled(flow, 1, residual);
    factors.solve(flow);
    for (let i = 0; i < flow.length; i++) flow[i] = -flow[i];
    if (isOne) addScaled(out, 1, this.enriched.product({ flow }));
    else out.set(this.enriched.product({ flow, mesh: dx }));
    return applyWeights(out, weights);
  }

  /** out += Jᵀ·given, which is overwritten. */
  addTransposeProduct(given: Float64Array, out: Float64Array): void {
    const { system: { grid, factors }, weights } = this.objective, { flow } = this;
    this.enriched.addTransposeProduct(applyWeights(given, weights), { flow: flow.fill(0) });
    factors.solveTransposed(flow);
    if (this.enriched !== this.constraint) {
      this.enriched.addTransposeProduct(given, { mesh: out });
      given.fill(0);
    }
    addScaled(given, -1, grid.prolong(flow));
    this.constraint.addTransposeProduct(given, { mesh: out });
  }
}

/**
 * Adds (W·∂R/∂x)ᵀ(W·∂R/∂x) for one element, less the part that its own unknowns can absorb,
 * to the lower triangle of `matrix`; `row` is room to work in. That part dominates B_yy in smooth flow but cancels in JᵀJ, so leaving it out preconditions better.
 */
function addAlignment(
  { objective, enriched }: Subproblem,
  modes: Float64Array,
  element: number,
  matrix: Float64Array,
  row: Float64Array,
): void {
  const { tests, unknowns, coordinates, components: m } = objective.system.grid, nodes = tests / m;
  const { blocks: { own, width }, arena: { reals } } = enriched;
  const weight = objective.weights[element] ** 2;
  for (let mode = 0; mode < modes.length; mode += nodes) {
    for (let a = 0; a < m; a++) {
      const first = own + (element * tests + a) * width + unknowns;
      for (let j = 0; j < coordinates; j++) {
        let sum = 0;
        for (let i = 0; i < nodes; i++) sum += modes[mode + i] * reals[first + i * m * width + j];
        row[j] = sum;
      }
      for (let i = 0; i < coordinates; i++) {
        const scaled = weight * row[i];
        for (let j = 0; j <= i; j++) matrix[i * coordinates + j] += scaled * row[j];
      }
    }
  }
}

export class ReducedStep implements StepSolver {
  private readonly matrices: MeshMatrices;

  constructor(private readonly system: FlowSystem, private readonly limits: SolverOptions["step"]) {
    this.matrices = new MeshMatrices(system.grid.mesh, system.grid.model.kernels);
  }

  solve(subproblem: Subproblem): Step | undefined {
    const { system, matrices } = this, { objective, at, constraint, motion } = subproblem;
    if (!system.factor(dampedFlow(objective, at.iterate), constraint)) return undefined;
    const gradient = timed(system.work, "step matrix", () => this.assemble(subproblem));
    if (!timed(system.work, "factorisation", () => matrices.factor(motion))) return undefined;
    return timed(system.work, "linear solves", () => this.solveReduced(subproblem, gradient));
  }

  release(): void {
    this.matrices.factors.release();
  }

  /** Fills the mesh matrices, and returns the gradient of κ² f_msh. */
  private assemble(subproblem: Subproblem): Float64Array {
    const { matrices, system: { grid } } = this,
      { gradient, stiffness } = modelMeshTerms(subproblem);
    const modes = enrichmentRows(grid.mesh.dimension, grid.degree), size = grid.coordinates ** 2;
    const row = new Float64Array(grid.coordinates);
    matrices.clear();
    for (let element = 0; element < grid.elements; element++) {
      const local = stiffness.subarray(element * size, (element + 1) * size);
      matrices.add(matrices.stiffness, element, local);
      addAlignment(subproblem, modes, element, local, row);
      matrices.add(matrices.preconditioner, element, local);
    }
    return gradient;
  }

  private solveReduced(
    { objective, at, motion, constraint, enriched }: Subproblem,
    meshGradient: Float64Array,
  ): Step {
    const { matrices } = this;
    const jacobian = new ReducedJacobian(objective, constraint, enriched);
    const rows = new Float64Array(at.weighted.length);
    const reducedGradient = (weighted: Float64Array): Float64Array => {
      const gradient = meshGradient.slice();
      jacobian.addTransposeProduct(weighted, gradient);
      motion.project(gradient);
      return gradient;
    };
    const optimality = norm(reducedGradient(at.weighted.slice()));
    // The factors are those of r itself, without its emphasis.
    const relief = objective.emphasis?.equations.map((weight) => 1 / weight);
    const multipliers = applyWeights(jacobian.flow.slice(), relief);
    const residual = applyWeights(at.residual.slice(), relief);
    jacobian.multiply(new Float64Array(meshGradient.length), rows, residual);
    addScaled(rows, 1, at.weighted);
    // The model's value at Δx = 0 can be vast: ∂r/∂u is nearly singular on a tracked shock.
    const restored = dot(rows, rows) / 2, { tolerance, maxIterations } = this.limits;
    const isDone = (estimate: number, achieved: number): boolean =>
      estimate <=
        tolerance *
          Math.max(at.error - (restored - achieved), STALLED_SHARE * (restored - achieved));
    const { solution: mesh, iterations } = conjugateGradients(
      (dx, out) => {
        matrices.stiffness.multiply(dx, out);
        jacobian.addTransposeProduct(jacobian.multiply(dx, rows), out);
        motion.project(out);
      },
      (given, out) => {
        out.set(given);
        matrices.factors.solve(out);
        motion.project(out);
      },
      reducedGradient(rows).map((entry) => -entry),
      { maxIterations, isDone },
    );
    const change = jacobian.multiply(mesh, rows, residual),
      force = new Float64Array(mesh.length);
    matrices.stiffness.multiply(mesh, force);
    return {
      flow: jacobian.flow,
      mesh,
      change,
      slope: dot(at.weighted, change) + dot(meshGradient, mesh),
      curvature: dot(change, change) + dot(mesh, force),
      multipliers,
      optimality,
      iterations,
      correction(excess) {
        const flow = applyWeights(excess.map((entry) => -entry), relief);
        objective.system.factors.solve(flow);
        return { flow, mesh: new Float64Array(mesh.length) };
      },
    };
  }
}
