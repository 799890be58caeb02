/** Sets up the objective of one step: its weights, its damping and its mesh term. */
import { oneNorm } from "../linalg/vector.ts";
import { power } from "../portable_math.ts";
import { dampingOf } from "./element_schedules.ts";
import { emphasised, emphasisOf } from "./emphasis.ts";
import type { Iterate } from "./iterate.ts";
import { elementNorms, type Objective } from "./objective.ts";
import type { Stage } from "./stages.ts";
import { StagnationPenalty } from "./stagnation.ts";
import type { Workspace } from "./workspace.ts";

/**
 * Least squares spreads a residual that cannot be removed, as at a corner, over the flow around it.
 * Weighting the worst elements down keeps it where it is. That would hide the shocks that are still
 * to be found, so it comes in only as the degree rises.
 */
function elementWeights(errors: Float64Array, degree: number, reweighting: number): Float64Array {
  const typical = oneNorm(errors) / errors.length, strength = reweighting * Math.min(degree, 2) / 2;
  return errors.map((error) => power(1 + (error / typical) ** 2, -strength / 4));
}

/** `enriched` is the iterate's R with the upwind flux. κ is left at 0, for the caller to set. */
export function stepObjective(
  workspace: Workspace,
  iterate: Iterate,
  enriched: Float64Array,
  { flux, strictness, swelling, stagnation, frame }: Stage,
): Objective {
  const { distortion, reweighting } = workspace.options, system = workspace.system(iterate);
  const emphasis = emphasisOf(workspace.model, iterate);
  const sizes = elementNorms(system.withFlux(iterate, flux, enriched), iterate.memory.length);
  const errors = emphasised(sizes, emphasis?.errors);
  const onLine = iterate.mesh.dimension === 1;
  const weights = elementWeights(errors, iterate.degree, onLine ? 0 : reweighting);
  return {
    system,
    flux,
    weights: emphasised(weights, emphasis?.errors),
    emphasis,
    stagnation: stagnation && iterate.degree > 0
      ? new StagnationPenalty(system.grid, iterate, stagnation)
      : undefined,
    damping: dampingOf(iterate),
    distortionWeight: 0,
    shape: { ...distortion, strictness, swelling },
    frame,
  };
}
