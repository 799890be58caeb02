/** The optimisation problem of one step: minimise ½‖W·R‖² + κ² f_msh subject to r = 0. */
import type { DampedFlow, FlowSystem } from "../dg/flow_system.ts";
import type { InteriorFlux } from "../dg/integrands.ts";
import { dot } from "../linalg/vector.ts";
import type { Emphasis } from "./emphasis.ts";
import type { Iterate } from "./iterate.ts";
import type { ShapeOptions } from "./mesh_terms/distortion.ts";
import type { StrainFrame } from "./mesh_terms/elasticity.ts";
import { meshObjective } from "./mesh_terms/mesh_terms.ts";
import type { StagnationPenalty } from "./stagnation.ts";

export interface Objective {
  system: FlowSystem;
  /** The flux between elements in R. */
  flux: InteriorFlux;
  /** W: one weight an element. */
  weights: Float64Array;
  /** Only in a far field, or with corners. Its factors on R are already part of W. */
  emphasis?: Emphasis;
  /** Further rows, which are added to R. */
  stagnation?: StagnationPenalty;
  /** The damping in r, one coefficient an element. */
  damping?: Float64Array;
  /** κ */
  distortionWeight: number;
  shape: ShapeOptions;
  /** The stage's choice for the regularisation. */
  frame?: StrainFrame;
}

export interface Evaluation {
  iterate: Iterate;
  /** r, with its emphasis */
  residual: Float64Array;
  /** W·R */
  weighted: Float64Array;
  /** f_err = ½‖W·R‖², and f_msh; not finite if the state or the mesh is invalid. */
  error: number;
  distortion: number;
}

export function dampedFlow(objective: Objective, iterate: Iterate): DampedFlow {
  return { ...iterate, damping: objective.damping };
}

/** Multiplies each element's rows by its weight, if there are weights, in place. */
export function applyWeights(rows: Float64Array, weights?: Float64Array): Float64Array {
  if (!weights) return rows;
  const size = rows.length / weights.length;
  for (let element = 0, at = 0; element < weights.length; element++) {
    for (let k = 0; k < size; k++) rows[at++] *= weights[element];
  }
  return rows;
}

/** The 2-norm of each element's rows. */
export function elementNorms(rows: Float64Array, elements: number): Float64Array {
  const size = rows.length / elements, norms = new Float64Array(elements);
  for (let element = 0; element < elements; element++) {
    let sum = 0;
    for (let at = element * size; at < (element + 1) * size; at++) sum += rows[at] * rows[at];
    norms[element] = Math.sqrt(sum);
  }
  return norms;
}

/** `known` is the iterate's R with the upwind flux, where that is at hand. */
export function evaluate(objective: Objective, iterate: Iterate, known?: Float64Array): Evaluation {
  const { system, flux, emphasis } = objective, upwind = known ?? system.enrichedResidual(iterate);
  const residual = system.residual(dampedFlow(objective, iterate), upwind);
  applyWeights(residual, emphasis?.equations);
  const enriched = system.withFlux(iterate, flux, upwind);
  objective.stagnation?.addTo(enriched, iterate);
  const weighted = applyWeights(enriched, objective.weights);
  const distortion = meshObjective(
    system.grid.model.team,
    iterate,
    objective.shape,
    emphasis?.firmness,
  );
  return { iterate, residual, weighted, error: dot(weighted, weighted) / 2, distortion };
}

/** f = f_err + κ² f_msh */
export function objectiveValue({ distortionWeight }: Objective, at: Evaluation): number {
  return at.error + distortionWeight ** 2 * at.distortion;
}
