/**
 * The SQP search direction: the minimiser of the Levenberg-Marquardt model of f on the linearised
 * constraint (Huang & Zahr, equation 48). There are two ways to find it.
 */
import type { Linearisation } from "../../dg/linearisation.ts";
import type { Motion } from "../../mesh/motion.ts";
import type { StrainFrame } from "../mesh_terms/elasticity.ts";
import { type MeshModel, meshModel } from "../mesh_terms/mesh_terms.ts";
import type { Evaluation, Objective } from "../objective.ts";

/** Everything that defines the quadratic program. */
export interface Subproblem {
  objective: Objective;
  at: Evaluation;
  motion: Motion;
  /** The derivatives of R with the upwind flux, which give r's; and with the objective's flux. */
  constraint: Linearisation;
  enriched: Linearisation;
  /** γ */
  regularisation: number;
  frame: StrainFrame;
  /** The strain at which the coupled step may hold an element back; 0 for none. */
  maxStrain: number;
  /** The last step's multipliers on the same elements, from which GMRES starts. */
  lastMultipliers?: Float64Array;
  distortionCurvature: boolean;
}

/** Δu and Δx */
export interface Displacement {
  flow: Float64Array;
  mesh: Float64Array;
}

export interface Step extends Displacement {
  /** The change in W·R that the linearisation predicts. */
  change: Float64Array;
  /** gᵀΔz and ΔzᵀBΔz */
  slope: number;
  curvature: number;
  /** The Lagrange multipliers, up to sign, and ‖c‖. */
  multipliers: Float64Array;
  optimality: number;
  /** Iterations of the linear solver. */
  iterations: number;
  /** The strains that it would have caused, if it held elements back. */
  freeStrains?: Float64Array;
  /**
   * A further displacement, from the same factors, that removes `excess` from r, and as much of
   * `stray` from W·R as it can. The reduced step holds the mesh, and so does not ask for that.
   */
  correction(excess: Float64Array, stray?: () => Float64Array): Displacement;
  /**
   * For an output with this gradient, the part of its change over the step that is due to each
   * element's residuals. Only the coupled step offers it.
   */
  influence?(gradient: Displacement): Float64Array;
}

/** A step, with the motions of the nodes that it keeps to. */
export interface Direction {
  step: Step;
  motion: Motion;
}

export interface StepSolver {
  /** Undefined if the problem is singular. */
  solve(subproblem: Subproblem): Step | undefined;
  release(): void;
}

/** The model of κ² f_msh, with γD. */
export function modelMeshTerms(
  { objective, at, regularisation, frame, distortionCurvature: curvature }: Subproblem,
): MeshModel {
  const { shape, distortionWeight, system: { grid } } = objective;
  const options = { ...shape, weight: distortionWeight ** 2, regularisation, frame, curvature };
  return meshModel(grid.model.team, at.iterate, options, objective.emphasis?.firmness);
}
