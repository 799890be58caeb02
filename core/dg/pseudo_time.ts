/** Newton's method on a frozen mesh, made safe by pseudo-time steps (Kelley & Keyes, 1998). */
import { addScaled, norm } from "../linalg/vector.ts";
import { elementCentre, faceSizes } from "../mesh/geometry.ts";
import { equationWeight, remoteness } from "./far_field.ts";
import type { DampedFlow, FlowSystem } from "./flow_system.ts";

export interface PseudoTimeOptions {
  tolerance: number;
  maxIterations: number;
  /** The first Courant number. */
  courant: number;
  /** End on the last state, not the best. While a shock travels to its place, ‖r‖ does not fall. */
  followsTransient?: boolean;
}

/** Beyond this Courant number the step is Newton's. */
const NEWTON_COURANT = 1e6;
const LEAST_COURANT = 1e-4;
/** After a step that was cut short or refused, it falls from at most this. */
const WARY_COURANT = 1e3;
const SHORTEST_STEP = 0.1;
/** A residual this small that has stopped falling will fall no further. */
const ROUND_OFF = 1e-12;
/** A step is rejected if it multiplies the residual by more than this. */
const ALLOWED_GROWTH = 1.5;

/** The values with the least residual that were found, or else the last, and their residual. */
export function solveFrozen(
  system: FlowSystem,
  start: DampedFlow,
  { tolerance, maxIterations, courant, followsTransient }: PseudoTimeOptions,
): { values: Float64Array; residual: number } {
  const sizes = faceSizes(start.mesh), { unknowns, model: { scales: { farField } } } = system.grid;
  const weights = farField &&
    sizes.map((_, element) =>
      equationWeight(remoteness(farField, elementCentre(start.mesh, element)))
    );
  const measure = (r: Float64Array): number =>
    norm(weights ? r.map((row, at) => row * weights[Math.floor(at / unknowns)]) : r);
  const evaluate = (values: Float64Array): { flow: DampedFlow; r: Float64Array; size: number } => {
    const flow = { ...start, values };
    const r = system.residual(flow, system.enrichedResidual(flow));
    return { flow, r, size: measure(r) };
  };
  let current = evaluate(start.values), best = current;
  for (let k = 0; k < maxIterations && current.size > tolerance; k++) {
    system.work.counts.newtonIterations++;
    const inertia = sizes.map((size) => courant < NEWTON_COURANT ? size / courant : 0);
    const step = current.r.slice();
    const factored = system.factor(
      current.flow,
      system.linearise(current.flow),
      inertia,
    );
    if (factored) system.factors.solve(step);
    let next = current, length = 1;
    for (; factored && length > SHORTEST_STEP; length /= 2) {
      const values = current.flow.values.slice();
      addScaled(values, -length, step);
      const trial = evaluate(values);
      if (!(trial.size < ALLOWED_GROWTH * current.size)) continue;
      next = trial;
      break;
    }
    // The Courant number grows at least as fast as the residual falls.
    if (next === current) courant = Math.min(courant, WARY_COURANT) / 10;
    else if (length < 1) courant = Math.min(courant, WARY_COURANT) * length;
    else courant *= next.size < current.size ? Math.max(2, 2 * current.size / next.size) : 1.2;
    const atRoundOff = current.size < ROUND_OFF && next.size > current.size / 2;
    current = next;
    if (followsTransient || current.size < best.size) best = current;
    if (atRoundOff || courant < LEAST_COURANT) break;
  }
  return { values: best.flow.values, residual: best.size };
}
