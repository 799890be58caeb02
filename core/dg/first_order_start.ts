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

export function solveFirstOrder(system: FlowSystem, guess: Flow): Flow {
  let { values } = guess;
  for (const { dissipation, ...limits } of SOLVES) {
    const flow = { ...guess, values, dissipation };
    ({ values } = solveFrozen(system, flow, { ...limits, maxIterations: STEPS_PER_SOLVE }));
  }
  return { ...guess, values };
}
