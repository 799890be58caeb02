/** Repairs a state that a change of mesh or degree has left unphysical at some quadrature point. */
import type { FlowSystem } from "../dg/flow_system.ts";
import { meanWeights } from "../element/operators.ts";
import { combine, oneNorm } from "../linalg/vector.ts";
import { elementValues, type Iterate } from "./iterate.ts";
import { elementNorms } from "./objective.ts";

/** The share of its variation that an element keeps,  pass by pass. */
const KEPT_SHARES = [0.8, 0.6, 0.4, 0, 0];

/**
 * Shrinks the offending elements towards their means (Zhang & Shu, 2010). Returns the iterate with
 * its enriched residual, which is still not finite if even that fails.
 */
export function makeAdmissible(
  system: FlowSystem,
  given: Iterate,
): { iterate: Iterate; enriched: Float64Array } {
  const { elements, components: m } = system.grid,
    weights = meanWeights(given.mesh.dimension, given.degree);
  let iterate = given, enriched = system.enrichedResidual(iterate);
  for (const kept of KEPT_SHARES) {
    if (Number.isFinite(oneNorm(enriched))) break;
    iterate = { ...iterate, values: iterate.values.slice() };
    elementNorms(enriched, elements).forEach((error, element) => {
      if (Number.isFinite(error)) return;
      const own = elementValues(iterate, element), mean = combine(own, weights, m);
      own.forEach((value, at) => own[at] = mean[at % m] + kept * (value - mean[at % m]));
    });
    enriched = system.enrichedResidual(iterate);
  }
  return { iterate, enriched };
}
