/**
 * The step from one Cholesky factorisation over flow and mesh together, by the method of
 * multipliers (Hestenes, 1969). It never inverts ∂r/∂u, which is nearly singular along a tracked
 * shock, so its cost does not grow with the number of faces on shocks.
 */
import type { FlowSystem } from "../../dg/flow_system.ts";
import { timed } from "../../dg/work.ts";
import { addScaled, norm, plusScaled, scaled } from "../../linalg/vector.ts";
import type { SolverOptions } from "../options.ts";
import { type JoinedDisplacement, LinearModel } from "./linear_model.ts";
import type { NeglectedSides } from "./neglected_sides.ts";
import { NormalEquations, OMEGA } from "./normal_equations.ts";
import { wholeMesh } from "./regions.ts";
import { restrain, type Restraint } from "./restraint.ts";
import type { Displacement, Step, StepSolver, Subproblem } from "./step.ts";

export class CoupledStep implements StepSolver {
  private readonly equations: NormalEquations;

  constructor(
    private readonly system: FlowSystem,
    private readonly limits: SolverOptions["step"],
    neglected: NeglectedSides,
  ) {
    this.equations = new NormalEquations(system.grid, wholeMesh(system.grid), neglected);
  }

  solve(subproblem: Subproblem): Step | undefined {
    const { work } = this.system,
      model = timed(work, "step matrix", () => new LinearModel(subproblem));
    work.counts.factorisations++;
    if (!this.equations.factor(model)) return undefined;
    return timed(work, "linear solves", () => this.sweep(model));
  }

  release(): void {
    this.equations.release();
  }

  /** Each sweep minimises the augmented Lagrangian, and then moves the multipliers. */
  private sweep(model: LinearModel): Step {
    const { at, maxStrain, frame } = model.subproblem, { tolerance, maxSweeps } = this.limits;
    // In the current frame a thin element resists strain by itself.
    const restrains = maxStrain > 0 && frame === "reference";
    const descendFrom = ({ flow, mesh }: Partial<Displacement>): Displacement => {
      const gradient = model.zero();
      if (flow) gradient.flow.set(flow);
      if (mesh) gradient.mesh.set(mesh);
      return this.descend(model, gradient);
    };
    const step = model.zero(), multipliers = new Float64Array(at.residual.length);
    const violation = at.residual.slice(), change = new Float64Array(at.weighted.length);
    let iterations = 0, restraint: Restraint | undefined;
    do {
      const slope = model.pullBack(
        plusScaled(multipliers, OMEGA ** 2, violation, violation),
        plusScaled(at.weighted, 1, change, change),
      );
      addScaled(slope.mesh, 1, model.meshTerms.gradient);
      if (iterations > 0) addScaled(slope.mesh, 1, model.meshForce(step.mesh));
      if (restraint) addScaled(slope.mesh, 1, restraint.force);
      addScaled(step.all, 1, this.descend(model, slope).all);
      if (restrains) {
        restraint ??= restrain(model.subproblem, step, (mesh) => descendFrom({ mesh }));
      }
      model.pushForward(step, { residual: violation, weighted: change });
      addScaled(violation, 1, at.residual);
      addScaled(multipliers, OMEGA ** 2, violation);
    } while (++iterations < maxSweeps && norm(violation) > tolerance * norm(at.residual));
    return {
      ...model.describe(step, change, multipliers),
      iterations,
      freeStrains: restraint?.freeStrains,
      correction: (excess, stray) =>
        timed(
          this.system.work,
          "linear solves",
          () => this.descend(model, model.pullBack(scaled(OMEGA ** 2, excess), stray?.())),
        ),
      // The matrix is symmetric, so one solve gives an output's adjoint.
      influence: (gradient) => {
        const { weighted, residual } = model.pushForward(descendFrom(gradient));
        return model.influence(weighted, scaled(OMEGA ** 2, residual));
      },
    };
  }

  /** Multiplies a gradient by −(B + ω²JᵀJ)⁻¹, in place. */
  private descend(model: LinearModel, vector: JoinedDisplacement): JoinedDisplacement {
    const { motion } = model.subproblem;
    motion.project(vector.mesh);
    this.equations.factors.solve(vector.all);
    scaled(-1, vector.all, vector.all);
    motion.project(vector.mesh);
    return vector;
  }
}
