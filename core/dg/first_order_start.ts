/** The p = 0 solution on the starting mesh, from which tracking begins. */
import { distance } from "../linalg/vector.ts";
import { elementCentre } from "../mesh/geometry.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { boundarySamples } from "./boundary_data.ts";
import type { FlowSystem } from "./flow_system.ts";
import type { Flow, Model } from "./model.ts";
import { solveFrozen } from "./pseudo_time.ts";
import { scalePoint, unscalePoint } from "./scales.ts";

/** Each element of a scaled mesh takes the state of the nearest boundary that gives one. */
export function guessFlow(model: Model, mesh: Mesh): Flow {
  const { law, scales } = model;
  const samples = boundarySamples(model.problem, law);
  const places = samples.map(({ point }) => scalePoint(scales, point));
  const states = Array.from({ length: elementCount(mesh) }, (_, element) => {
    const centre = elementCentre(mesh, element);
    const gaps = places.map((place) => distance(place, centre));
    const { state, point } = samples[gaps.reduce((best, gap, k) => gap < gaps[best] ? k : best, 0)];
    const guess = law.carried?.(state, point, unscalePoint(scales, centre)) ?? state;
    return guess.map((value, k) => value / scales.state[k]);
  });
  return { mesh, degree: 0, values: Float64Array.from(states.flat()) };
}

/**
 * The solves of a start, each from the one before. A dissipative flux keeps the state physical far
 * from the answer, and is then removed. Meanwhile outflows draw the fluid, so that no duct stays choked.
 */
const SOLVES = [
  { dissipation: 1, courant: 1, tolerance: 1e-4 },
  { dissipation: 0.2, courant: 20, tolerance: 1e-4 },
  { dissipation: 0, courant: 20, tolerance: 1e-9 },
];
const STEPS_PER_SOLVE = 150;

/** Without dissipation, a stream that can stay supersonic settles within so many steps. */
const PLAIN = { courant: 1, tolerance: 1e-9, maxIterations: 40 };
/** A flow is choked if another has this many times fewer subsonic elements. */
const CHOKED = 3;

/** Zero unless this is a steady flow of a fluid. */
function countSubsonic({ streamAt, components: m }: Model, values: Float64Array): number {
  let count = 0;
  for (let at = 0; streamAt && at < values.length; at += m) {
    count += Number(streamAt(values.subarray(at, at + m))[0] < 1);
  }
  return count;
}

/**
 * A supersonic inlet can have two steady flows. The dissipation's own losses may choke it, and it then
 * stays choked without them. So a stream that has turned subsonic is also tried with none.
 */
function unchoked(system: FlowSystem, guess: Flow, found: Float64Array): Float64Array {
  const { model } = system.grid, subsonic = countSubsonic(model, found);
  if (subsonic === 0 || countSubsonic(model, guess.values) > 0) return found;
  const { values, residual } = solveFrozen(system, guess, PLAIN);
  return residual <= PLAIN.tolerance && CHOKED * countSubsonic(model, values) < subsonic
    ? values
    : found;
}

export function solveFirstOrder(system: FlowSystem, guess: Flow): Flow {
  let { values } = guess;
  for (const { dissipation, ...limits } of SOLVES) {
    const flow = { ...guess, values, dissipation };
    ({ values } = solveFrozen(system, flow, { ...limits, maxIterations: STEPS_PER_SOLVE }));
  }
  return { ...guess, values: unchoked(system, guess, values) };
}
